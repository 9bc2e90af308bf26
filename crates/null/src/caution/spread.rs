//! Small groups that are more spread than large ones, which a test of location takes for a shift.
//!
//! A warning needs two things. The spreads as observed would make the test reject too often, and they differ in that
//! direction by more than chance. Chance is judged on the distances from the groups' centres (Brown & Forsythe 1974),
//! by the three permutation moments of a sum that weighs the small groups up and the large ones down.

use permstat_core::{Grouping, Groups, Variables, describe};
use permstat_moments::{Curve, Law, Moments, PowerSums};

/// A test at 5% rejects about 9% of the time if the variance of a difference is this many times what it assumes.
const HARMFUL_INFLATION: f64 = 1.3;

/// How often equal spreads may pass for unequal ones.
const FALSE_ALARMS: f64 = 0.02;

/// The same for distances. It is set lower because the radii of a group share their noise, which adds to the alarms.
const FALSE_ALARMS_OF_RADII: f64 = 0.005;

/// A smaller group says nothing of its spread that could be told from one stray value.
const SMALLEST: usize = 3;

/// Of each group's distances, those of so many members are looked at, each to so many partners.
const MOST_MEMBERS: usize = 2000;
const MOST_PARTNERS: usize = 16;

/// What a test compares, which decides the advice.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Compared {
    /// The means.
    Means,
    /// The ranks.
    Ranks,
}

const WITHOUT_REMEDY: &str = "read a small p-value as a difference in location or spread, or compare equal groups";

/// Warns if a small group is clearly the more spread, within any `blocks`.
pub fn unequal_spreads(groups: &Groups, blocks: Option<&Grouping>, compared: Compared) -> Option<String> {
    let widest = widest_group(groups.values(), groups.grouping(), blocks, FALSE_ALARMS)?;
    let advice = match compared {
        _ if blocks.is_some() => WITHOUT_REMEDY,
        Compared::Means => "use the welch variant of two-sample or anova",
        Compared::Ranks => "use rust-fligner, or the welch variant of two-sample or anova",
    };
    Some(warning(groups.name(), groups.grouping(), widest, advice))
}

/// As [`unequal_spreads`], for the first of several `responses` in which it is so. They share the false alarms.
pub fn unequal_spreads_in_any(responses: &Variables, groups: &Grouping, blocks: Option<&Grouping>) -> Option<String> {
    if !could_mislead(groups.sizes()) {
        return None;
    }
    let level = FALSE_ALARMS / responses.count() as f64;
    let advice = if blocks.is_some() { WITHOUT_REMEDY } else { "test each response by the welch variant of anova" };
    responses.columns().zip(responses.names()).find_map(|(values, name)| {
        widest_group(&values, groups, blocks, level).map(|widest| warning(name, groups, widest, advice))
    })
}

/// As [`unequal_spreads`], for the `distance` between any two observations of the variable `name`.
pub fn unequal_dispersions(name: &str, groups: &Grouping, distance: impl Fn(usize, usize) -> f64) -> Option<String> {
    if !could_mislead(groups.sizes()) {
        return None;
    }
    let radii = groups.members().iter().map(|members| radii(members, &distance)).collect();
    widest(groups.sizes(), radii, FALSE_ALARMS_OF_RADII).map(|widest| warning(name, groups, widest, WITHOUT_REMEDY))
}

fn warning(response: &str, groups: &Grouping, widest: usize, advice: &str) -> String {
    format!(
        "the spread of {response} is larger in the small group {} ({} of {} rows), and unequal spreads in unequal \
         groups can pass for a difference in location; {advice}",
        groups.labels()[widest],
        groups.sizes()[widest],
        groups.n()
    )
}

/// The factors of a group's variance in the mean squares between and within the groups, as shares of each.
fn shares(sizes: &[usize]) -> impl Iterator<Item = [f64; 2]> + Clone {
    let n = sizes.iter().sum::<usize>() as f64;
    let k = sizes.len() as f64;
    sizes.iter().map(move |&size| [(1.0 - size as f64 / n) / (k - 1.0), size as f64 / n])
}

/// Whether the sizes are so unequal that any spreads could do harm.
fn could_mislead(sizes: &[usize]) -> bool {
    sizes.len() > 1 && shares(sizes).any(|[between, within]| between >= HARMFUL_INFLATION * within)
}

fn widest_group(values: &[f64], groups: &Grouping, blocks: Option<&Grouping>, level: f64) -> Option<usize> {
    if !could_mislead(groups.sizes()) {
        return None;
    }
    let samples = match blocks {
        Some(blocks) => groups.split(standardized_within(values, blocks)),
        None => groups.split(values.iter().copied()),
    };
    widest(groups.sizes(), samples.into_iter().map(deviations).collect(), level)
}

/// The values on their block's own level and scale, which permuting within the blocks does not mix.
fn standardized_within(values: &[f64], blocks: &Grouping) -> Vec<f64> {
    let block_means = |values: &[f64]| {
        let mut means = vec![0.0; blocks.count()];
        for (value, &block) in values.iter().zip(blocks.codes()) {
            means[block] += value / blocks.sizes()[block] as f64;
        }
        blocks.codes().iter().map(move |&block| means[block])
    };
    let centered: Vec<f64> = values.iter().zip(block_means(values)).map(|(value, mean)| value - mean).collect();
    let scales = block_means(&centered.iter().map(|value| value.abs()).collect::<Vec<_>>());
    centered.iter().zip(scales).map(|(value, scale)| if scale > 0.0 { value / scale } else { 0.0 }).collect()
}

/// The distances from the median. That of an odd sample's middle value is 0 whatever the spread, and is left out.
fn deviations(mut sample: Vec<f64>) -> Vec<f64> {
    if sample.len() < SMALLEST {
        return Vec::new();
    }
    let median = describe::median(&sample);
    if let Some(middle) = sample.iter().position(|&value| value == median).filter(|_| sample.len() % 2 == 1) {
        sample.swap_remove(middle);
    }
    sample.iter_mut().for_each(|value| *value = (*value - median).abs());
    sample
}

/// The distances of evenly spaced `members` from their centroid. The square of one is its mean squared distance to the
/// others, less half the mean of that over the group.
fn radii(members: &[usize], distance: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    if members.len() < SMALLEST {
        return Vec::new();
    }
    let members: Vec<usize> = members.iter().copied().step_by(members.len().div_ceil(MOST_MEMBERS)).collect();
    let others = members.len() - 1;
    let partners = others.min(MOST_PARTNERS);
    // The partners are at the same offsets round the group for all, so that each member serves equally often.
    let mean_square = |own: usize| {
        let partner = |number: usize| members[(own + 1 + number * others / partners) % members.len()];
        (0..partners).map(|number| distance(members[own], partner(number)).powi(2)).sum::<f64>() / partners as f64
    };
    let squares: Vec<f64> = (0..members.len()).map(mean_square).collect();
    let variance = describe::mean(&squares) / 2.0;
    squares.iter().map(|square| (square - variance).max(0.0).sqrt()).collect()
}

/// The group that adds most to the harm, if the `deviations` of groups of these `sizes` are harmful and clear at this
/// `level`. A group without deviations is taken to have the pooled spread.
fn widest(sizes: &[usize], mut deviations: Vec<Vec<f64>>, level: f64) -> Option<usize> {
    // In units of the largest, no power of a deviation overflows.
    let unit = deviations.iter().flatten().copied().reduce(f64::max).filter(|unit| unit.is_normal())?;
    deviations.iter_mut().flatten().for_each(|deviation| *deviation /= unit);
    let known = || shares(sizes).zip(&deviations).enumerate().filter(|(_, (_, own))| !own.is_empty());
    let variance = |own: &[f64]| own.iter().map(|deviation| deviation * deviation).sum::<f64>() / own.len() as f64;

    let pooled = known().map(|(_, ([_, within], own))| within * variance(own)).sum::<f64>()
        / known().map(|(_, ([_, within], _))| within).sum::<f64>();
    let excesses: Vec<(usize, f64)> =
        known().map(|(group, ([between, _], own))| (group, between * (variance(own) / pooled - 1.0))).collect();
    if 1.0 + excesses.iter().map(|(_, excess)| excess).sum::<f64>() < HARMFUL_INFLATION {
        return None;
    }

    let weighted = || known().map(|(_, ([between, within], own))| ((between - within) / own.len() as f64, own));
    let weights = PowerSums::of_counted(weighted().map(|(weight, own)| (weight, own.len() as f64)));
    let all = PowerSums::of_counted(deviations.iter().flatten().map(|&deviation| (deviation, 1.0)));
    let observed = weighted().map(|(weight, own)| weight * own.iter().sum::<f64>()).sum();
    let is_clear = Curve::pearson_iii(&Moments::linear(&weights, &all)).upper_tail(observed).value() <= level;
    let mean_size = sizes.iter().sum::<usize>() as f64 / sizes.len() as f64;
    let is_small = |&&(group, _): &&(usize, f64)| (sizes[group] as f64) < mean_size;
    let harmful = is_clear.then_some(&excesses)?.iter().filter(is_small);
    harmful.max_by(|a, b| a.1.total_cmp(&b.1)).map(|&(group, _)| group)
}
