//! How the observations lie around one of them.

/// Where a value stands among others.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// How many are below it.
    pub below: u32,
    /// How many are equal to it.
    pub equal: u32,
}

impl Place {
    /// The place with so many values `below` it and `equal` to it.
    #[inline]
    pub fn new(below: u32, equal: u32) -> Self {
        Self { below, equal }
    }

    #[inline]
    fn at_most(self) -> i64 {
        i64::from(self.below) + i64::from(self.equal)
    }

    /// Twice the number below, an equal value counting a half.
    #[inline]
    fn halves(self) -> i64 {
        i64::from(self.below) + self.at_most()
    }
}

/// The numbers of observations on each side of one, in both variables. It counts as equal to itself.
///
/// The terms are exact for up to [`MOST`](Self::MOST) observations.
///
/// ```
/// use permstat_exact::independence::{Place, Quadrants};
///
/// // The middle one of three rising points is concordant with both the others.
/// let middle = Quadrants::new(3, [Place::new(1, 1); 2], [Place::new(1, 0), Place::new(0, 1)]);
/// assert_eq!(middle.net_concordance(), 2);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Quadrants {
    n: u32,
    x: Place,
    y: Place,
    among_lower_x: Place,
    among_equal_x: Place,
}

impl Quadrants {
    /// The most observations for which a term, of order n⁴, is sure to fit.
    pub const MOST: u32 = 1 << 29;

    /// From the places of the observation's x and y among all `n`, and the places of its y among the observations
    /// with a lower x and among those with an equal x.
    #[inline]
    pub fn new(n: u32, [x, y]: [Place; 2], [among_lower_x, among_equal_x]: [Place; 2]) -> Self {
        Self { n, x, y, among_lower_x, among_equal_x }
    }

    /// The places of the observation's x and y.
    #[inline]
    pub fn places(&self) -> [Place; 2] {
        [self.x, self.y]
    }

    /// C_i: the observations that are concordant with this one less those that are discordant.
    #[inline]
    pub fn net_concordance(&self) -> i64 {
        // Over all x the signs of y add up to its centred rank, which gives those of the higher x.
        let signs = |place: Place, among: u32| place.halves() - i64::from(among);
        2 * signs(self.among_lower_x, self.x.below) + signs(self.among_equal_x, self.x.equal) - signs(self.y, self.n)
    }

    /// This observation's part of Hoeffding's D, times [`hoeffding_divisor`](Self::hoeffding_divisor).
    #[inline]
    pub fn hoeffding(&self) -> i128 {
        let n = i64::from(self.n);
        // 2(R − 1), 2(S − 1) and 4c, for the midranks R and S and the bivariate rank c.
        let (r, s) = (self.x.halves() - 1, self.y.halves() - 1);
        let c = 2 * self.among_lower_x.halves() + self.among_equal_x.halves() - 1;
        let product = |a: i64, b: i64| i128::from(a) * i128::from(b);
        product((r - 2) * (s - 2), r * s - 2 * (n - 2) * c) + product((n - 2) * (n - 3), c * (c - 4))
    }

    /// 16 n(n − 1)(n − 2)(n − 3)(n − 4).
    pub fn hoeffding_divisor(n: u64) -> f64 {
        (0..5).fold(16.0, |product, less| product * (n as f64 - f64::from(less)))
    }

    /// This observation's part of the B of Blum, Kiefer and Rosenblatt, times n⁵.
    #[inline]
    pub fn blum_kiefer_rosenblatt(&self) -> i128 {
        let lower_left = self.among_lower_x.at_most() + self.among_equal_x.at_most();
        i128::from(i64::from(self.n) * lower_left - self.x.at_most() * self.y.at_most()).pow(2)
    }
}
