//! How time and memory grow when a model is made ten times as large.
//!
//! `cargo bench -p ferrocrete-benches --bench scaling`
//!
//! Each figure comes from a process of its own, on one thread, and is read from Linux's `/proc`.
//! It exits with 1 if one of them grows over twentyfold, or memory grows with the steps.

mod tasks;

use std::{fs, process::Command};

use tasks::{TASKS, Task};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Caches favour the smaller model, but growth as n^1.3 or faster is beyond this.
const LARGEST_GROWTH: f64 = 20.0;
const LARGEST_GROWTH_WITH_STEPS: f64 = 1.5;
const ROUNDS: usize = 3;

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, task, scale] = &arguments[..]
        && flag == "--child"
    {
        return child(&TASKS[task.parse::<usize>()?], scale.parse()?);
    }
    println!(
        "| Task | CPU s | At ten times the size | Growth | MB | At ten times the size | Growth |"
    );
    println!("|---|---|---|---|---|---|---|");
    let mut is_linear = true;
    for (index, task) in TASKS.iter().enumerate() {
        let [mut small, mut large] = [[f64::INFINITY; 2]; 2];
        for _ in 0..ROUNDS {
            for (best, scale) in [(&mut small, 1), (&mut large, 10)] {
                let [seconds, megabytes] = measure(index, scale)?;
                *best = [best[0].min(seconds), best[1].min(megabytes)];
            }
        }
        let [time, memory] = [0, 1].map(|figure| large[figure] / small[figure]);
        println!(
            "| {} | {:.3} | {:.3} | {time:.1} | {:.1} | {:.1} | {memory:.1} |",
            task.name, small[0], large[0], small[1], large[1]
        );
        let room = if task.adds_steps { LARGEST_GROWTH_WITH_STEPS } else { LARGEST_GROWTH };
        is_linear &= time <= LARGEST_GROWTH && memory <= room;
    }
    if is_linear { Ok(()) } else { Err("a task grows faster than its model".into()) }
}

fn measure(task: usize, scale: usize) -> Outcome<[f64; 2]> {
    let output = Command::new(std::env::current_exe()?)
        .args(["--child", &task.to_string(), &scale.to_string()])
        .env("RAYON_NUM_THREADS", "1")
        .output()?;
    let text = String::from_utf8(output.stdout)?;
    let (seconds, megabytes) =
        text.trim().split_once(' ').ok_or(String::from_utf8_lossy(&output.stderr))?;
    Ok([seconds.parse()?, megabytes.parse()?])
}

/// Prints the CPU time of the task alone, and the peak memory with all that it works on.
fn child(task: &Task, scale: usize) -> Outcome {
    let folder = std::env::temp_dir().join(format!("ferrocrete-scaling-{}", std::process::id()));
    fs::create_dir(&folder)?;
    let at_rest = peak_megabytes()?;
    let timed = (task.prepare)(scale, folder.clone()).and_then(|work| {
        let start = cpu_seconds()?;
        work()?;
        Ok(cpu_seconds()? - start)
    });
    fs::remove_dir_all(folder)?;
    println!("{} {}", timed?, peak_megabytes()? - at_rest);
    Ok(())
}

fn cpu_seconds() -> Outcome<f64> {
    // The kernel brings its count up to date when a thread gives way.
    std::thread::yield_now();
    let mut nanoseconds = 0.0;
    for thread in fs::read_dir("/proc/self/task")? {
        nanoseconds += first_number(&fs::read_to_string(thread?.path().join("schedstat"))?)?;
    }
    Ok(nanoseconds * 1e-9)
}

fn peak_megabytes() -> Outcome<f64> {
    let status = fs::read_to_string("/proc/self/status")?;
    Ok(first_number(status.split_once("VmHWM:").ok_or("there is no VmHWM")?.1)? * 1024e-6)
}

fn first_number(text: &str) -> Outcome<f64> {
    Ok(text.split_whitespace().next().unwrap_or_default().parse()?)
}
