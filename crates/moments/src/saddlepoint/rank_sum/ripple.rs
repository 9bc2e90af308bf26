//! How far a tilted law is from smooth.
//!
//! A tail is an integral over the characteristic function ψ of the tilted law, and a saddlepoint has only its peak at 0.
//! Lumps that are δ apart give ψ another peak at 2π/δ. So the integral of |ψ(t)| / |θ + it| beyond the first peak bounds
//! the error, as in Esseen's inequality. A draw whose count has the variance w is taken as w independent ones.

use std::f64::consts::PI;

use super::tilt::{Bin, Saddle, Tilted};

/// The first peak of ψ ends at this many times 1/σ, and samples at the next spacing miss no other of its width.
const END_OF_PEAK: f64 = 3.0;
const SPACING: f64 = 2.0;

/// Lumps that are δ apart change a tail whose hazard rate is λ by at most δλ/2. Frequencies up to this many times λ
/// leave out only those that change it by less than π over this number.
const REACH: f64 = 100.0;

/// Frequencies beyond which |ψ| stays below this are not sampled.
const FAINT: f64 = 2e-3;

/// A sample of |ψ| below e to minus this is not worked out.
const UNSEEN: f64 = 8.0;

/// From this error on the saddlepoint is no guide, and its size does not matter.
const HOPELESS: f64 = 0.1;

/// A bound on the error of a tail, as a share of the saddle's own bound on it. Its `hazard` rate and the `step` of the lattice are those of
/// the untilted law.
pub(super) fn error_bound(saddle: &Saddle, hazard: f64, step: f64) -> f64 {
    let deviation = saddle.variance().sqrt();
    let first = END_OF_PEAK / deviation;
    let spacing = SPACING / deviation;
    let mut last = (REACH * hazard).min(PI / step);
    // No two scores are further apart than this, so below π over it all phases turn within a half circle.
    let range = saddle.draws.iter().map(range_of).fold(0.0, f64::max);
    if last * range < PI && deviation > range {
        return 0.0;
    }
    if first > PI / step {
        // The law has so few values that even the first peak does not end.
        return 1.0;
    }
    while last > first && ceiling(saddle, last / 2.0) < FAINT {
        last /= 2.0;
    }
    if last < first {
        return 0.0;
    }

    let mut frequency = first + spacing / 2.0;
    let bins = saddle.draws.iter().flat_map(|draw| &draw.bins);
    let mut tones: Vec<Tone> = bins.map(|bin| Tone::new(bin, frequency, spacing)).collect();
    let mut squares = vec![0.0; saddle.draws.len()];
    let mut error = 0.0;
    while frequency < last + spacing / 2.0 {
        let mut rest = &mut tones[..];
        let mut least_decay = 0.0;
        for (draw, square) in saddle.draws.iter().zip(&mut squares) {
            let own = rest.split_off_mut(..draw.bins.len()).unwrap_or_default();
            *square = power(own, frequency) / (draw.weight * draw.weight);
            least_decay += draw.weight * (1.0 - *square) / 2.0;
        }
        if least_decay < UNSEEN {
            let ln_size: f64 = saddle.draws.iter().zip(&squares).map(|(draw, square)| draw.weight * square.ln()).sum();
            let distance = (frequency * frequency + saddle.tilt * saddle.tilt).sqrt();
            error += (ln_size / 2.0).exp() * spacing / (PI * distance);
            if error > HOPELESS {
                return 1.0;
            }
        }
        frequency += spacing;
    }
    error
}

fn range_of(draw: &Tilted) -> f64 {
    2.0 * draw.bins.iter().map(|bin| bin.offset.abs() + half_width(bin)).fold(0.0, f64::max)
}

/// That of a uniform law with the bin's variance.
fn half_width(bin: &Bin) -> f64 {
    bin.spread * 3f64.sqrt()
}

/// What |ψ| cannot exceed from this `frequency` on. A uniform bin fades as 1/t, and a block never does.
fn ceiling(saddle: &Saddle, frequency: f64) -> f64 {
    let faded = |bin: &Bin| (bin.variances[0] + bin.variances[1]) / (frequency * half_width(bin)).max(1.0);
    let of_draw = |draw: &Tilted| (draw.bins.iter().map(faded).sum::<f64>() / draw.weight).powf(draw.weight);
    saddle.draws.iter().map(of_draw).product()
}

/// The squared size of the sum of some `tones` at a `frequency`. They then move on to the next.
fn power(tones: &mut [Tone], frequency: f64) -> f64 {
    let period = 1.0 / frequency;
    let mut real = 0.0;
    let mut imaginary = 0.0;
    for tone in tones {
        let size = tone.edge.as_mut().map_or(tone.size, |edge| tone.size * edge.next().1 * period);
        let (cosine, sine) = tone.center.next();
        real += size * cosine;
        imaginary += size * sine;
    }
    real * real + imaginary * imaginary
}

/// A bin's part of ψ: its weight, turned by its offset, and for a uniform bin of half width h times sin(th)/(th).
struct Tone {
    /// The weight, over h if there is an `edge`.
    size: f64,
    center: Rotation,
    edge: Option<Rotation>,
}

impl Tone {
    fn new(bin: &Bin, frequency: f64, spacing: f64) -> Self {
        let [low, high] = bin.variances;
        let weight = low + high;
        let lean = if weight > 0.0 { (high - low) / weight } else { 0.0 };
        let center = Rotation::new(bin.offset + lean * bin.spread, frequency, spacing);
        match half_width(bin) {
            0.0 => Self { size: weight, center, edge: None },
            half => Self { size: weight / half, center, edge: Some(Rotation::new(half, frequency, spacing)) },
        }
    }
}

/// The cosine and the sine of tx, for evenly spaced t.
struct Rotation {
    now: (f64, f64),
    turn: (f64, f64),
}

impl Rotation {
    fn new(x: f64, first: f64, spacing: f64) -> Self {
        let at = |t: f64| ((t * x).cos(), (t * x).sin());
        Self { now: at(first), turn: at(spacing) }
    }

    fn next(&mut self) -> (f64, f64) {
        let (cosine, sine) = self.now;
        self.now = (cosine * self.turn.0 - sine * self.turn.1, sine * self.turn.0 + cosine * self.turn.1);
        (cosine, sine)
    }
}
