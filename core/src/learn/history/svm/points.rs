//! The kernel sum itself, for a few points with real coordinates.

use super::solver::Machine;
use crate::prelude::*;

/// A [`Machine`] with the kernel `(x · y + 1)^degree`.
pub(crate) struct Points {
    points: Vec<Vec<f32>>,
    degree: usize,
    coefficients: Vec<f32>,
}

impl Points {
    pub(crate) fn new(points: Vec<Vec<f32>>, degree: usize) -> Self {
        Self { coefficients: vec![0.0; points.len()], points, degree }
    }

    /// The decision value at any point.
    pub(crate) fn at(&self, point: &[f32]) -> f32 {
        let support =
            self.points.iter().zip(&self.coefficients).filter(|(_, coefficient)| **coefficient != 0.0);
        support.map(|(other, coefficient)| coefficient * self.kernel(other, point)).sum()
    }

    fn kernel(&self, left: &[f32], right: &[f32]) -> f32 {
        let base = 1.0 + left.iter().zip(right).map(|(a, b)| a * b).sum::<f32>();
        core::iter::repeat_n(base, self.degree).product()
    }
}

impl Machine for Points {
    fn value(&self, example: usize, _: f32) -> f32 {
        self.at(&self.points[example])
    }

    fn add(&mut self, example: usize, change: f32) {
        self.coefficients[example] += change;
    }

    fn norm(&self, example: usize) -> f32 {
        self.kernel(&self.points[example], &self.points[example])
    }
}

#[cfg(test)]
mod tests {
    use super::super::solver::{Solution, Solver};
    use super::*;
    use crate::math::random::Random;

    fn solve(
        points: &[Vec<f32>],
        positive: &[bool],
        degree: usize,
        cost: f32,
        step: usize,
    ) -> (Points, Solution) {
        let mut machine = Points::new(points.to_vec(), degree);
        let mut solver = Solver::new((0..).zip(positive.iter().copied()), cost, 1e-3, 1);
        while !solver.run(&mut machine, &mut step.clone()) {}
        let solution = solver.solution(&machine);
        (machine, solution)
    }

    #[test]
    fn two_points_give_the_margin_between_them() {
        let (_, solution) = solve(&[vec![2.0], vec![-2.0], vec![5.0]], &[true, false, true], 1, 10.0, 99);
        assert_eq!(solution.support.iter().map(|dual| dual.example).collect::<Vec<_>>(), [0, 1]);
        assert!((2.0 / solution.squared_norm.sqrt() - 4.0).abs() < 0.01);
    }

    #[test]
    fn the_duality_gap_closes_whatever_the_steps() {
        let mut random = Random::new(5);
        for (degree, cost) in [(1, 0.1), (2, 1.0), (3, 10.0)] {
            let points: Vec<Vec<f32>> =
                (0..60).map(|_| vec![random.unit() - 0.5, 2.0 * random.unit() - 1.0]).collect();
            let positive: Vec<bool> =
                points.iter().map(|p| p[0] * p[1] + 0.2 * random.unit() > 0.1).collect();
            let (machine, solution) = solve(&points, &positive, degree, cost, usize::MAX);
            assert_eq!(solution, solve(&points, &positive, degree, cost, 7).1);
            let margins =
                points.iter().zip(&positive).map(|(p, y)| if *y { machine.at(p) } else { -machine.at(p) });
            let slack: f32 = margins.clone().map(|margin| (1.0 - margin).max(0.0)).sum();
            let primal = solution.squared_norm as f32 / 2.0 + cost * slack;
            let dual = solution.objective() as f32;
            assert!(solution.converged && (primal - dual).abs() < 2e-3 * primal, "{primal} against {dual}");
            assert_eq!(solution.errors, margins.filter(|margin| *margin <= 0.0).count());
        }
    }
}
