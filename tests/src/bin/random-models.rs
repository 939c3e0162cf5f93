//! Runs random models, and fails unless all end with a verdict and at a similar cost.
//!
//! `random-models [FIRST [COUNT]]` runs the seeds from `FIRST` on, by default 200 from 0.
//! `random-models show SEED` prints one model file.

use std::time::Instant;

use ferrocrete_tests::{
    Outcome,
    random_models::{LARGEST_RATIO, Run, median_and_largest_ratio, model_file},
};

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let number = |index: usize, usual: u64| arguments.get(index).map_or(Ok(usual), |n| n.parse());
    if arguments.first().is_some_and(|word| word == "show") {
        print!("{}", model_file(number(1, 0)?));
        return Ok(());
    }
    let (first, count) = (number(0, 0)?, number(1, 200)?);
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let (mut works, mut times, mut without_verdict) = (Vec::new(), Vec::new(), Vec::new());
    println!("seed,seconds,work,steps,iterations,peak_load,stop_reason,model");
    for seed in first..first + count {
        let start = Instant::now();
        let run =
            one_thread.install(|| Run::of(seed)).map_err(|error| format!("{seed}: {error}"))?;
        let (seconds, Run(results)) = (start.elapsed().as_secs_f64(), &run);
        println!(
            "{seed},{seconds:.2},{},{},{},{:.0},{},{:?}",
            run.work(),
            results.steps().len(),
            results.iterations(),
            results.peak_load(),
            results.stop_reason().keyword(),
            results.model().title()
        );
        works.push(run.work());
        times.push(seconds);
        without_verdict.extend((!run.has_verdict()).then_some(seed));
    }
    let (median_work, work_ratio) = median_and_largest_ratio(&works);
    let (median_time, time_ratio) = median_and_largest_ratio(&times);
    eprintln!("The median work is {median_work}, and the most is {work_ratio:.1} times that.");
    eprintln!("The median time is {median_time:.2} s, and the longest {time_ratio:.1} times that.");
    if !without_verdict.is_empty() {
        return Err(format!("no verdict for the seeds {without_verdict:?}").into());
    }
    if work_ratio > LARGEST_RATIO {
        return Err(format!("a model took over {LARGEST_RATIO} times the median work").into());
    }
    Ok(())
}
