//! The gain of each vector kernel over scalar code, as a Markdown table.

use kakari_core::kernels::{KERNELS, Kernel, Workload};
use std::hint::black_box;
use std::time::Instant;

const ROUNDS: usize = 41;
const CALLS: u32 = 200;

fn microseconds(kernel: Kernel, work: &mut Workload) -> f64 {
    let start = Instant::now();
    (0..CALLS).for_each(|_| _ = black_box(kernel(black_box(work))));
    start.elapsed().as_secs_f64() * 1e6 / f64::from(CALLS)
}

fn main() {
    println!("\n## SIMD over scalar code\n\n| Kernel | Scalar, µs | SIMD, µs | Gain |\n|---|---|---|---|");
    let mut work = Workload::default();
    for &(name, vector, scalar) in KERNELS {
        let rounds: Vec<_> =
            (0..ROUNDS).map(|_| [scalar, vector].map(|kernel| microseconds(kernel, &mut work))).collect();
        let [scalar, vector] = [0, 1].map(|side| {
            let mut times: Vec<f64> = rounds.iter().map(|round| round[side]).collect();
            *times.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1
        });
        println!("| {name} | {scalar:.2} | {vector:.2} | {:.1}× |", scalar / vector);
    }
}
