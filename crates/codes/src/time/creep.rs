//! Creep coefficients.

use super::{Code, CreepModel};

impl CreepModel {
    /// φ(t, t₀) at an `age` t, of a stress applied at the age t₀. It is zero before t₀.
    ///
    /// Model Code 1990, eq. 2.1-64; Model Code 2010, eq. 5.1-63; EN 1992-1-1:2004, eq. B.1.
    pub fn creep_coefficient(&self, age: f64, loaded_at: f64) -> f64 {
        let (duration, t0) = ((age - loaded_at).max(0.0), self.adjusted_age(loaded_at));
        match self.code {
            Code::ModelCode1990 => self.model_code_1990(duration, t0),
            Code::ModelCode2010 => self.model_code_2010(duration, t0),
            Code::Eurocode2 => self.eurocode2(duration, t0),
        }
    }

    /// The creep strain over the elastic strain at 28 days. It is φ, but for Eurocode 2, whose φ
    /// refers to 1.05 Ecm (3.1.4 (2)). With it, E J(t, t₀) = E/E(t₀) + this.
    pub fn relative_creep(&self, age: f64, loaded_at: f64) -> f64 {
        let reference = if self.code == Code::Eurocode2 { 1.05 } else { 1.0 };
        self.creep_coefficient(age, loaded_at) / reference
    }

    /// The share of the strength up to which creep is linear in the stress.
    pub fn linear_limit(&self) -> f64 {
        if self.code == Code::Eurocode2 { 0.45 } else { 0.4 }
    }

    /// The factor exp(1.5 (k − limit)) on φ under a stress of k times the strength at loading
    /// (Model Code 2010, eq. 5.1-74, up to k = 0.6; EN 1992-1-1:2004, eq. 3.7).
    pub fn nonlinear_factor(&self, stress_ratio: f64) -> f64 {
        (1.5 * (stress_ratio - self.linear_limit()).max(0.0)).exp()
    }

    /// The Model Codes' factors for temperature: φT on basic creep, φT^1.2 on drying creep, and βT
    /// on the time βh.
    fn heat_factors(&self) -> Option<[f64; 3]> {
        let phi_t = (0.015 * self.warming()).exp();
        Some([phi_t, phi_t.powf(1.2), (1500.0 / (273.0 + self.temperature?) - 5.12).exp()])
    }

    fn model_code_1990(&self, duration: f64, t0: f64) -> f64 {
        let (h, humidity) = (self.notional_size / 100.0, self.humidity / 100.0);
        let mut phi_rh = 1.0 + (1.0 - humidity) / (0.46 * h.cbrt());
        let mut beta_h = (150.0 * (1.0 + (1.2 * humidity).powi(18)) * h + 250.0).min(1500.0);
        if let Some([on_basic, on_drying, on_time]) = self.heat_factors() {
            phi_rh = on_basic + (phi_rh - 1.0) * on_drying;
            beta_h *= on_time;
        }
        let notional = phi_rh * 5.3 / (self.mean_strength / 10.0).sqrt() * age_factor(t0);
        notional * (duration / (beta_h + duration)).powf(0.3)
    }

    fn model_code_2010(&self, duration: f64, t0: f64) -> f64 {
        let (fcm, h) = (self.mean_strength, self.notional_size);
        let [on_basic, on_drying, on_time] = self.heat_factors().unwrap_or([1.0; 3]);
        let basic = 1.8 / fcm.powf(0.7) * ((30.0 / t0 + 0.035).powi(2) * duration).ln_1p();
        let alpha = (35.0 / fcm).sqrt();
        let beta_h = (1.5 * h + 250.0 * alpha).min(1500.0 * alpha) * on_time;
        let development = (duration / (beta_h + duration)).powf(1.0 / (2.3 + 3.5 / t0.sqrt()));
        let dryness = (1.0 - self.humidity / 100.0) / (0.1 * h / 100.0).cbrt();
        let drying = 412.0 / fcm.powf(1.4) * dryness * age_factor(t0) * development;
        on_basic * basic + on_drying * drying
    }

    fn eurocode2(&self, duration: f64, t0: f64) -> f64 {
        let (fcm, h) = (self.mean_strength, self.notional_size);
        let ratio = (35.0 / fcm).min(1.0);
        let dryness = (1.0 - self.humidity / 100.0) / (0.1 * h.cbrt());
        let phi_rh = (1.0 + ratio.powf(0.7) * dryness) * ratio.powf(0.2);
        let beta_h = 1.5 * (1.0 + (0.012 * self.humidity).powi(18)) * h + 250.0 * ratio.sqrt();
        let beta_h = beta_h.min(1500.0 * ratio.sqrt());
        phi_rh * 16.8 / fcm.sqrt() * age_factor(t0) * (duration / (beta_h + duration)).powf(0.3)
    }
}

fn age_factor(t0: f64) -> f64 {
    1.0 / (0.1 + t0.powf(0.2))
}
