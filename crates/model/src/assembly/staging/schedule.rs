//! What exists in which stage, and when each stage takes place.

use std::collections::HashMap;

use ferrocrete_materials::{Clock, require};

use crate::{Item, Model, ModelError, Part, assembly::Owner, error::Blame};

/// The stages in which something exists.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Life {
    /// `None` if it is there from the start.
    pub(crate) added: Option<usize>,
    pub(crate) removed: Option<usize>,
}

impl Life {
    pub(crate) fn covers(self, stage: usize) -> bool {
        self.first() <= stage && self.removed.is_none_or(|removed| stage < removed)
    }

    pub(crate) fn first(self) -> usize {
        self.added.unwrap_or(0)
    }
}

/// The lives of a model's parts, reinforcement and supports, and the dates of its stages.
#[derive(Debug, Clone, Default)]
pub(crate) struct Schedule {
    lives: HashMap<Item, Life>,
    clocks: Vec<Clock>,
}

impl Schedule {
    /// Beyond about 27,000 years a date is surely in another unit.
    const LATEST: f64 = 1e7;

    pub(crate) fn new(model: &Model) -> Result<Self, ModelError> {
        let mut schedule = Self::default();
        let mut today = require::between("start", model.start_date(), -Self::LATEST, Self::LATEST)
            .blame(Item::Model)?;
        for (index, stage) in model.stages().iter().enumerate() {
            let (item, changes) = (Item::Stage(index), &stage.changes);
            if let Some(day) = changes.until.filter(|day| day.abs() > Self::LATEST) {
                let problem = format!(
                    "`until` is {day:e}, but must be after day {today}, when the stage begins, \
                     and at most 1e7 days"
                );
                return Err(ModelError::new(item, problem));
            }
            let end = changes.until.map_or(Ok(today), |day| {
                let allowed =
                    format_args!("after day {today}, when the stage begins, and at most 1e7 days");
                require::that("until", day, today + 1e-7 < day && day <= Self::LATEST, allowed)
            });
            let end = end.blame(item)?;
            schedule.clocks.push(Clock::new(today, end));
            today = end;

            let names = changes.added.iter().map(|name| (name, true));
            for (name, is_added) in names.chain(changes.removed.iter().map(|name| (name, false))) {
                for named in Self::named(model, name).blame(item)? {
                    let life = schedule.lives.entry(named).or_default();
                    let problem = match (life.added, life.removed) {
                        (_, Some(stage)) => format!("was removed for good in stage {}", stage + 1),
                        (Some(stage), _) if is_added || stage == index => {
                            format!("has been added in stage {}", stage + 1)
                        }
                        _ if is_added => {
                            life.added = Some(index);
                            continue;
                        }
                        _ => {
                            life.removed = Some(index);
                            continue;
                        }
                    };
                    return Err(ModelError::new(item, format!("{name:?} {problem}")));
                }
            }
        }
        schedule.check_parts(model)?;
        schedule.check_tendons(model)?;
        Ok(schedule)
    }

    /// The parts, reinforcement and supports of a name.
    pub(crate) fn named(model: &Model, name: &str) -> Result<Vec<Item>, String> {
        let owners = Owner::all(model).map(|o| (o.item(), Some(o.name_and_material(model).0)));
        let supports = model.supports().iter().enumerate();
        let all = owners.chain(supports.map(|(index, s)| (Item::Support(index), s.name())));
        let items: Vec<Item> = all.filter(|(_, own)| *own == Some(name)).map(|i| i.0).collect();
        if items.is_empty() {
            return Err(format!("no part, reinforcement or support is named {name:?}"));
        }
        Ok(items)
    }

    /// Every stage needs a part, and no cell may be filled twice.
    fn check_parts(&self, model: &Model) -> Result<(), ModelError> {
        for stage in 0..self.clocks.len() {
            let mut filled = HashMap::new();
            for (index, part) in model.parts().iter().enumerate() {
                if self.life(Item::Part(index)).covers(stage)
                    && let Some(other) = filled.insert(part.cells.first(), &part.name)
                {
                    let problem = format!(
                        "{other:?} and {:?} fill the same cells in stage {}: let a stage remove \
                         the one, and the same or a later stage add the other",
                        part.name,
                        stage + 1
                    );
                    return Err(ModelError::new(Item::Part(index), problem));
                }
            }
            if filled.is_empty() && !model.parts().is_empty() {
                return Err(ModelError::new(Item::Stage(stage), "no part exists in it"));
            }
        }
        Ok(())
    }

    pub(crate) fn life(&self, item: Item) -> Life {
        self.lives.get(&item).copied().unwrap_or_default()
    }

    /// The parts that reinforcement of this life lies in. If it is there from the start, those
    /// include what the first stage removes, so that a bar can be exposed from the outset.
    pub(crate) fn hosts<'a>(&self, model: &'a Model, bars: Life) -> Vec<&'a Part> {
        let parts = || {
            model
                .parts()
                .iter()
                .enumerate()
                .map(|(index, part)| (self.life(Item::Part(index)), part))
        };
        let mut hosts: Vec<&Part> =
            parts().filter(|(life, _)| life.covers(bars.first())).map(|part| part.1).collect();
        for (_, part) in parts().filter(|(life, _)| bars.added.is_none() && life.removed == Some(0))
        {
            if hosts.iter().all(|host| host.cells != part.cells) {
                hosts.push(part);
            }
        }
        hosts
    }

    /// Whether everything is there in all stages.
    pub(crate) fn is_constant(&self) -> bool {
        self.lives.is_empty()
    }

    /// The days on which a stage begins and ends.
    pub(crate) fn clock(&self, stage: usize) -> Clock {
        self.clocks.get(stage).copied().unwrap_or_default()
    }
}
