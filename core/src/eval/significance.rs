//! Whether the difference between two systems could be chance.

use super::align::Alignment;
use super::report::by_name;
use super::{Counts, Metric};
use crate::Result;
use crate::math::random::Random;
use crate::prelude::*;
use crate::text::Document;
use serde::Serialize;

const RESAMPLES: usize = 10_000;
/// Up to this many differences, Wilcoxon's statistic gets its exact distribution, and above it the normal one.
const MAX_EXACT: usize = 50;

/// Two systems on the same gold data. Both tests are paired by sentence, and two-sided.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// What was measured.
    #[serde(serialize_with = "by_name")]
    pub metric: Metric,
    /// The first system's score.
    pub first: Counts,
    /// The second system's score.
    pub second: Counts,
    /// The second's F1 less the first's.
    pub difference: f64,
    /// The range that holds the difference in 95 per cent of 10,000 resamples.
    pub interval: (f64, f64),
    /// The share of resamples in which the difference strays from the observed one by at least its size.
    pub bootstrap_p: f64,
    /// The p-value of Wilcoxon's signed-rank test on the sentences' scores, with equal pairs left out.
    pub wilcoxon_p: f64,
}

/// Compares two systems. The resampling is seeded, so the result is always the same.
pub fn compare(
    gold: &[Document],
    first: &[Document],
    second: &[Document],
    metric: &Metric,
) -> Result<Comparison> {
    let by_sentence =
        |predicted| Alignment::new(gold, predicted).map(|alignment| alignment.by_sentence(metric));
    let pairs: Vec<_> = by_sentence(first)?.into_iter().zip(by_sentence(second)?).collect();
    let (first, second) = sum(pairs.iter());
    let difference = second.f1() - first.f1();
    let mut random = Random::new(1);
    let mut resampled: Vec<_> = (0..RESAMPLES)
        .map(|_| sum(pairs.iter().map(|_| &pairs[random.below(pairs.len())])))
        .map(|(first, second)| second.f1() - first.f1())
        .collect();
    resampled.sort_unstable_by(f64::total_cmp);
    let strays =
        resampled.iter().filter(|&&other| (other - difference).abs() >= difference.abs() - 1e-9).count();
    Ok(Comparison {
        metric: metric.clone(),
        first,
        second,
        difference,
        interval: (resampled[RESAMPLES / 40], resampled[RESAMPLES - 1 - RESAMPLES / 40]),
        // One sentence resamples only to itself, and shows nothing.
        bootstrap_p: if pairs.len() < 2 { 1.0 } else { (strays + 1) as f64 / (RESAMPLES + 1) as f64 },
        wilcoxon_p: wilcoxon(
            pairs.iter().map(|(first, second)| sentence_score(second) - sentence_score(first)),
        ),
    })
}

/// Finding nothing where there is nothing is right.
fn sentence_score(counts: &Counts) -> f64 {
    if counts.gold + counts.predicted == 0 { 100.0 } else { counts.f1() }
}

fn sum<'a>(pairs: impl Iterator<Item = &'a (Counts, Counts)>) -> (Counts, Counts) {
    let mut total = (Counts::default(), Counts::default());
    for (first, second) in pairs {
        total.0 += *first;
        total.1 += *second;
    }
    total
}

fn wilcoxon(differences: impl Iterator<Item = f64>) -> f64 {
    // Rounding makes equal fractions tie, whatever their last bits.
    let mut differences: Vec<_> =
        differences.map(|value| libm::round(value * 1e8) as i64).filter(|&value| value != 0).collect();
    differences.sort_unstable_by_key(|value| value.abs());
    // Ranks are doubled, so that the mean rank of a tie is a whole number.
    let mut ranks = Vec::<u64>::new();
    for tie in differences.chunk_by(|left, right| left.abs() == right.abs()) {
        ranks.resize(ranks.len() + tie.len(), (2 * ranks.len() + tie.len() + 1) as u64);
    }
    let total: u64 = ranks.iter().sum();
    let positive: u64 =
        ranks.iter().zip(&differences).filter(|(_, value)| **value > 0).map(|(rank, _)| rank).sum();
    let smaller = positive.min(total - positive);
    if ranks.len() > MAX_EXACT {
        let variance = ranks.iter().map(|&rank| rank as f64 * rank as f64).sum::<f64>() / 4.0;
        return libm::erfc((total as f64 / 2.0 - smaller as f64) / libm::sqrt(2.0 * variance));
    }
    // The chance of each sum of ranks up to the observed one, as each rank gets its sign by a coin.
    let mut chances = vec![0.0; smaller as usize + 1];
    chances[0] = 1.0;
    for &rank in &ranks {
        for sum in (0..chances.len()).rev() {
            chances[sum] =
                (chances[sum] + sum.checked_sub(rank as usize).map_or(0.0, |rest| chances[rest])) / 2.0;
        }
    }
    (2.0 * chances.iter().sum::<f64>()).min(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_wilcoxon_agrees_with_trying_every_sign() {
        let mut random = Random::new(5);
        for _ in 0..50 {
            let values: Vec<_> = (0..random.below(9)).map(|_| random.below(9) as f64 - 3.5).collect();
            let rank = |value: f64| {
                let count = |test: fn(&f64, &f64) -> bool| {
                    values.iter().filter(|other| test(&other.abs(), &value.abs())).count()
                };
                (count(f64::lt) + count(f64::le) + 1) as f64 / 2.0
            };
            let statistic = |sign: &dyn Fn(usize) -> f64| {
                (0..values.len()).map(|index| sign(index) * rank(values[index])).sum::<f64>().abs()
            };
            let observed = statistic(&|index| values[index].signum());
            let as_extreme = (0..1u32 << values.len())
                .filter(|signs| statistic(&|index| f64::from(signs >> index & 1) * 2.0 - 1.0) >= observed);
            let expected = as_extreme.count() as f64 / f64::from(1u32 << values.len());
            assert!((wilcoxon(values.iter().copied()) - expected).abs() < 1e-12, "{values:?}");
        }
    }
}
