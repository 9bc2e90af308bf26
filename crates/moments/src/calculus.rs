//! Integrals and roots of smooth functions.

/// The positive nodes of the ten-point Gauss-Legendre rule on [−1, 1], with their weights.
const GAUSS: [(f64, f64); 5] = [
    (0.14887433898163122, 0.2955242247147528),
    (0.4333953941292472, 0.2692667193099965),
    (0.6794095682990244, 0.219086362515982),
    (0.8650633666889845, 0.1494513491505804),
    (0.9739065285171717, 0.06667134430868814),
];

/// The integral is first cut into this many panels, so that a narrow peak is not stepped over.
const PANELS: u32 = 16;

/// No panel is halved more often than this.
const DEEPEST: u32 = 14;

/// The integral of `function` from `low` to `high`, by adaptive Gauss-Legendre quadrature, to about `tolerance` times
/// the integral of its absolute value.
///
/// ```
/// assert!((permstat_moments::integrate(f64::sin, 0.0, std::f64::consts::PI, 1e-12) - 2.0).abs() < 1e-12);
/// ```
pub fn integrate(function: impl Fn(f64) -> f64, low: f64, high: f64, tolerance: f64) -> f64 {
    let edge = |panel: u32| low + (high - low) * f64::from(panel) / f64::from(PANELS);
    let panels: Vec<Panel> = (0..PANELS).map(|panel| Panel::new(&function, edge(panel), edge(panel + 1))).collect();
    let allowed = tolerance * panels.iter().map(|panel| panel.area.abs()).sum::<f64>() / f64::from(PANELS);
    panels.iter().map(|panel| panel.refined(&function, allowed, DEEPEST)).sum()
}

struct Panel {
    low: f64,
    high: f64,
    area: f64,
}

impl Panel {
    fn new(function: &dyn Fn(f64) -> f64, low: f64, high: f64) -> Self {
        let middle = low.midpoint(high);
        let half = (high - low) / 2.0;
        let area = GAUSS
            .iter()
            .map(|(node, weight)| weight * (function(middle - half * node) + function(middle + half * node)))
            .sum::<f64>();
        Self { low, high, area: half * area }
    }

    /// The area, from halves that are halved again until halving changes it by no more than is `allowed`.
    fn refined(&self, function: &dyn Fn(f64) -> f64, allowed: f64, depth: u32) -> f64 {
        let middle = self.low.midpoint(self.high);
        let halves = [Self::new(function, self.low, middle), Self::new(function, middle, self.high)];
        let area = halves[0].area + halves[1].area;
        if depth > 0 && (area - self.area).abs() > allowed {
            halves.iter().map(|half| half.refined(function, allowed, depth - 1)).sum()
        } else {
            area
        }
    }
}

/// A root of `function` between `low` and `high`, to nearly full precision, by Ridders' method. It is `None` unless the
/// function has opposite signs at the two.
///
/// ```
/// assert!((permstat_moments::find_root(|x| x * x - 2.0, 0.0, 5.0).unwrap() - 2f64.sqrt()).abs() < 1e-14);
/// ```
pub fn find_root(function: impl Fn(f64) -> f64, low: f64, high: f64) -> Option<f64> {
    let point = |x: f64| (x, function(x));
    let (mut a, mut b) = (point(low), point(high));
    let straddle = |a: (f64, f64), b: (f64, f64)| (a.1 <= 0.0 && b.1 >= 0.0) || (a.1 >= 0.0 && b.1 <= 0.0);
    if !straddle(a, b) {
        return None;
    }
    // `a` and `b` are points (x, value) with the root between them. Each turn at least halves their distance.
    for _ in 0..200 {
        if a.1 == 0.0 || b.1 == 0.0 || (b.0 - a.0).abs() <= 2.0 * f64::EPSILON * a.0.abs() {
            break;
        }
        let middle = point(a.0.midpoint(b.0));
        // Some exponential factor puts the three values on a straight line, and the guess is where that line is 0.
        let step = (middle.0 - a.0) * a.1.signum() * middle.1 / (middle.1 * middle.1 - a.1 * b.1).sqrt();
        let guess = if step.is_finite() { point(middle.0 + step) } else { middle };
        (a, b) = [(middle, guess), (a, guess)].into_iter().find(|&(a, b)| straddle(a, b)).unwrap_or((guess, b));
    }
    Some(if a.1.abs() <= b.1.abs() { a.0 } else { b.0 })
}
