//! Shrinkage strains.

use super::{Code, CreepModel};
use crate::concrete::interpolate;

impl CreepModel {
    /// The whole shrinkage strain at an age. It is negative, but for swelling in water.
    pub fn shrinkage(&self, age: f64) -> f64 {
        self.autogenous_shrinkage(age) + self.drying_shrinkage(age)
    }

    /// The part that needs no drying (Model Code 2010, eq. 5.1-76; EN 1992-1-1:2004, eq. 3.11).
    /// Model Code 1990 has none.
    pub fn autogenous_shrinkage(&self, age: f64) -> f64 {
        let fcm = self.mean_strength;
        let last = match self.code {
            Code::ModelCode1990 => 0.0,
            Code::ModelCode2010 => {
                self.cement.pick([800.0, 700.0, 600.0]) * (fcm / (60.0 + fcm)).powf(2.5)
            }
            Code::Eurocode2 => 2.5 * (fcm - 18.0).max(0.0),
        };
        1e-6 * last * (-0.2 * age.max(0.0).sqrt()).exp_m1()
    }

    /// The part from drying (Model Code 1990, eq. 2.1-74; Model Code 2010, eq. 5.1-77;
    /// EN 1992-1-1:2004, eq. 3.9 and B.11).
    ///
    /// At T °C the Model Codes multiply it by 1 + a/(103 − RH) (T − 20)/40, with a = 8 in 1990 and
    /// 4 in 2010, and the time of drying 0.035 h² by exp(−0.06 (T − 20)).
    pub fn drying_shrinkage(&self, age: f64) -> f64 {
        let (fcm, h) = (self.mean_strength, self.notional_size);
        let drying = (age - self.drying_age).max(0.0);
        let beta_rh = |swells_from: f64| {
            let shrinking = -1.55 * (1.0 - (self.humidity / 100.0).powi(3));
            if self.humidity < swells_from { shrinking } else { 0.25 }
        };
        let basic = |rapid: f64| {
            let decay = (-self.cement.pick([0.013, 0.012, rapid]) * fcm).exp();
            (220.0 + 110.0 * self.cement.pick([3.0, 4.0, 6.0])) * decay
        };
        let development = |half_time: f64| drying / (half_time + drying);
        let heat = |a: f64| 1.0 + a / (103.0 - self.humidity) * self.warming() / 40.0;
        let in_heat = development(0.035 * h * h * (-0.06 * self.warming()).exp()).sqrt();
        1e-6 * match self.code {
            Code::ModelCode1990 => {
                let basic = 160.0 + 10.0 * self.cement.pick([4.0, 5.0, 8.0]) * (9.0 - fcm / 10.0);
                basic.max(0.0) * beta_rh(99.0) * heat(8.0) * in_heat
            }
            Code::ModelCode2010 => {
                let swells_from = 99.0 * (35.0 / fcm).powf(0.1).min(1.0);
                basic(0.012) * beta_rh(swells_from) * heat(4.0) * in_heat
            }
            Code::Eurocode2 => {
                let k_h = interpolate(&[100.0, 200.0, 300.0, 500.0], &[1.0, 0.85, 0.75, 0.7], h);
                k_h * 0.85 * basic(0.011) * beta_rh(f64::INFINITY) * development(0.04 * h.powf(1.5))
            }
        }
    }
}
