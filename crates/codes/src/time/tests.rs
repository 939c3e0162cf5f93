use super::*;
use crate::testing::{close, rejects};

fn c30(code: Code) -> CreepModel {
    CreepModel::new(code, 38.0, 150.0).unwrap()
}

/// The values are those of structuralcodes 0.7.2, modules `mc2010` and `ec2_2004`: φ, drying and
/// autogenous shrinkage at the age t, and the ratios of strength and modulus at t₀.
#[test]
fn model_code_2010_and_eurocode_2_agree_with_structuralcodes() {
    let inputs = [
        (38.0, 70.0, 150.0, Cement::Normal, [28.0, 10_028.0, 7.0]),
        (28.0, 50.0, 400.0, Cement::Slow, [7.0, 107.0, 3.0]),
        (68.0, 85.0, 250.0, Cement::Rapid, [3.0, 18_250.0, 14.0]),
    ];
    let model_code = [
        [2.01506366, -4.10180998e-4, -6.55377974e-5, 1.0, 1.0],
        [2.55831267, -6.99916385e-5, -3.99138106e-5, 0.683861409, 0.826959134],
        [1.34274482, -2.19925923e-4, -1.23423713e-4, 0.662980240, 0.814235986],
    ];
    let eurocode = [
        [1.97972192, -3.32498956e-4, -4.99999999e-5, 1.0, 1.0],
        [1.90670143, -7.83508413e-5, -2.18416184e-5, 0.683861409, 0.892257956],
        [1.25638576, -1.67945498e-4, -1.25e-4, 0.662980240, 0.883995747],
    ];
    for (code, table) in [(Code::ModelCode2010, model_code), (Code::Eurocode2, eurocode)] {
        for ((fcm, humidity, size, cement, [t0, t, ts]), expected) in inputs.into_iter().zip(table)
        {
            let model = CreepModel::new(code, fcm, size).unwrap().with_cement(cement);
            let model = model.with_humidity(humidity).unwrap().with_drying_age(ts).unwrap();
            let found = [
                model.creep_coefficient(t, t0),
                model.drying_shrinkage(t),
                model.autogenous_shrinkage(t),
                model.strength_ratio(t0),
                model.modulus_ratio(t0),
            ];
            close(found, expected, 1e-8);
        }
    }
}

/// Reference values from an independent implementation of these equations.
#[test]
fn creep_and_shrinkage_of_class_c30() {
    let table = [
        (Code::ModelCode1990, [1.5945, 2.6702, 1.2273, 2.0552, -143.57e-6, -411.80e-6]),
        (Code::ModelCode2010, [1.6248, 2.6075, 1.0682, 2.0151, -200.25e-6, -475.69e-6]),
        (Code::Eurocode2, [1.5435, 2.5721, 1.1880, 1.9797, -236.75e-6, -382.49e-6]),
    ];
    for (code, expected) in table {
        let model = c30(code);
        let phi = |duration, t0| model.creep_coefficient(t0 + duration, t0);
        let [early, late] = [107.0, 10_007.0].map(|age| model.shrinkage(age));
        let found = [phi(100.0, 7.0), phi(1e4, 7.0), phi(100.0, 28.0), phi(1e4, 28.0), early, late];
        close(found, expected, 1e-4);
        assert_eq!([phi(-1.0, 28.0), model.drying_shrinkage(6.0)], [0.0; 2]);
    }
}

/// As above; and two days at 60 °C and 26 at 10 °C by `mc2010.t_T` of structuralcodes 0.7.2.
#[test]
fn maturity_and_the_age_at_loading() {
    let cold = c30(Code::ModelCode1990).with_temperature(10.0).unwrap();
    let rapid = c30(Code::ModelCode1990).with_cement(Cement::Rapid);
    close([cold.maturity(28.0), rapid.adjusted_age(7.0)], [17.252, 12.109], 1e-4);
    let steamed = cold.with_curing(&[(2.0, 60.0)]).unwrap();
    let by_periods = maturity(&[(2.0, 60.0), (26.0, 10.0)]).unwrap();
    close([steamed.maturity(28.0), by_periods], [26.30934266; 2], 1e-8);
}

#[test]
fn the_corrections_of_model_code_1990_vanish_at_20_degrees_and_grow_with_heat() {
    let values = |model: CreepModel| [model.creep_coefficient(128.0, 28.0), model.shrinkage(107.0)];
    let at = |celsius| values(c30(Code::ModelCode1990).with_temperature(celsius).unwrap());
    close(at(20.0), values(c30(Code::ModelCode1990)), 1e-3);
    assert!(at(40.0)[0] > 1.2 * at(20.0)[0] && at(40.0)[1] < 1.2 * at(20.0)[1]);
}

/// Reference values from an independent implementation of these equations.
#[test]
fn relaxation_losses() {
    let ordinary = RelaxationModel::power_law([4.5, 7.0, 12.0], 0.12).unwrap();
    let low = RelaxationModel::power_law([1.5, 2.5, 3.5], 0.19).unwrap();
    let found =
        [ordinary.loss(0.75, 1000.0 / 24.0), ordinary.loss(0.75, 112.0), low.loss(0.75, 112.0)];
    close(found, [0.091875, 0.10345, 0.03620], 2e-4);
    let classes = [RelaxationClass::Ordinary, RelaxationClass::Low, RelaxationClass::Bars];
    let found = classes.map(|class| RelaxationModel::eurocode2(class).loss(0.7, 5e5 / 24.0));
    close(found, [0.19002, 0.03901, 0.08670], 2e-4);
    close([low.loss_after(0.75, low.loss(0.75, 12.0), 100.0)], [low.loss(0.75, 112.0)], 1e-12);
    assert_eq!([0.0, 0.02].map(|loss| low.loss_after(0.4, loss, 100.0)), [0.0, 0.02]);
}

#[test]
fn input_in_other_units_is_refused() {
    rejects(CreepModel::new(Code::Eurocode2, 38.0, 0.15), "notional_size");
    rejects(CreepModel::new(Code::Eurocode2, 38e6, 150.0), "concrete_strength");
    rejects(c30(Code::Eurocode2).with_humidity(0.7), "humidity");
    rejects(maturity(&[(28.0, 293.0)]), "temperature");
    rejects(RelaxationModel::power_law([0.015, 0.025, 0.035], 0.19), "losses_at_1000_hours");
}

/// The terms of the draft of Model Code 2020 in structuralcodes, on φ of its module `mc2010`.
#[test]
fn heat_raises_the_creep_of_model_code_2010() {
    let model = CreepModel::new(Code::ModelCode2010, 38.0, 200.0).unwrap();
    let at = |celsius| model.clone().with_temperature(celsius).unwrap();
    let found = [20.0, 40.0, 60.0].map(|celsius| at(celsius).creep_coefficient(10_028.0, 28.0));
    close(found, [1.95, 2.24, 2.58], 3e-3);

    // By hand, after 100 days of drying at 60 °C, with 0.035 h² = 1400 days.
    let faster = (1500.0 / (1400.0 * (-2.4_f64).exp() + 100.0)).sqrt();
    let ratio = at(60.0).drying_shrinkage(107.0) / model.drying_shrinkage(107.0);
    close([ratio], [(1.0 + 4.0 / 33.0) * faster], 1e-12);
}

#[test]
fn weak_concrete_and_hot_eurocode_2_have_caveats() {
    use crate::Caveat::{HotCreep, WeakConcrete};
    for code in [Code::ModelCode1990, Code::ModelCode2010, Code::Eurocode2] {
        let weak = CreepModel::new(code, 5.0, 150.0).unwrap();
        assert!(weak.creep_coefficient(1e4, 28.0) > c30(code).creep_coefficient(1e4, 28.0));
        assert_eq!((weak.caveats(), c30(code).caveats()), (vec![WeakConcrete(5.0)], vec![]));
    }
    assert_eq!(c30(Code::Eurocode2).with_temperature(60.0).unwrap().caveats(), [HotCreep(60.0)]);
    rejects(CreepModel::new(Code::Eurocode2, 4.9, 150.0), "mean_strength");
}
