//! Welch's statistics, from each group's sum and sum of squares.

/// Which of Welch's statistics.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// t, of the first of two groups against the second (Welch 1947).
    T,
    /// F, of any number of groups (Welch 1951).
    F,
}

/// The sums of one group's integers and of their squares. They are exact, so a statistic depends on which values a
/// group has and not on their order. The integers of a `Scaled` total below 2⁶¹, and so their squares below 2¹²².
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Sums {
    values: i64,
    squares: i128,
}

impl Sums {
    pub(super) fn of(values: &[i64]) -> Self {
        let mut sums = Self::default();
        values.iter().for_each(|&value| sums.add(value));
        sums
    }

    #[inline]
    pub(super) fn add(&mut self, value: i64) {
        self.values += value;
        self.squares += i128::from(value) * i128::from(value);
    }

    pub(super) fn less(self, part: Self) -> Self {
        Self { values: self.values - part.values, squares: self.squares - part.squares }
    }

    /// The variance of the mean of `size` values, s²/n. The subtraction is in integers, so a constant group has 0.
    fn variance_of_mean(self, size: usize) -> f64 {
        let square = i128::from(self.values) * i128::from(self.values);
        let n = size as f64;
        let about_mean = match self.squares.checked_mul(size as i128) {
            Some(product) => to_float(product - square) / n,
            None => to_float(self.squares - square / size as i128) - to_float(square % size as i128) / n,
        };
        about_mean / (n * (n - 1.0))
    }
}

/// Converting 64 bits is much the quicker.
#[inline]
fn to_float(value: i128) -> f64 {
    i64::try_from(value).map_or_else(|_| value as f64, |narrow| narrow as f64)
}

/// The sums of groups of at least two, with the space to turn them into a statistic.
#[derive(Debug, Clone)]
pub(super) struct Summary<'a> {
    sizes: &'a [usize],
    pub(super) sums: Vec<Sums>,
    variances: Vec<f64>,
}

impl<'a> Summary<'a> {
    pub(super) fn new(sizes: &'a [usize]) -> Self {
        Self { sizes, sums: vec![Sums::default(); sizes.len()], variances: vec![0.0; sizes.len()] }
    }

    /// Takes the sums of the `values` under these `labels`.
    pub(super) fn fill(&mut self, values: &[i64], labels: &[usize]) {
        self.sums.fill(Sums::default());
        labels.iter().zip(values).for_each(|(&group, &value)| self.sums[group].add(value));
    }

    /// The statistic. It is infinite if two constant groups differ, and 0 if all the means are equal.
    pub(super) fn statistic(&mut self, form: Form) -> f64 {
        for ((variance, sums), &size) in self.variances.iter_mut().zip(&self.sums).zip(self.sizes) {
            *variance = sums.variance_of_mean(size);
        }
        match form {
            Form::T => ratio(self.difference(0, 1), self.standard_error()),
            Form::F => self.f(),
        }
    }

    /// The standard error of the difference of two means, after [`statistic`](Self::statistic).
    pub(super) fn standard_error(&self) -> f64 {
        (self.variances[0] + self.variances[1]).sqrt()
    }

    /// Welch's degrees of freedom of the error, after [`statistic`](Self::statistic). With two groups they are t's.
    pub(super) fn df(&self) -> f64 {
        ((self.sizes.len() as f64).powi(2) - 1.0) / (3.0 * self.imbalance())
    }

    fn f(&self) -> f64 {
        let groups = 0..self.sizes.len();
        let k = self.sizes.len() as f64;
        // Measured from the most precise mean, the weighted centre is near 0 and nothing cancels.
        let origin = groups.clone().min_by(|&a, &b| self.variances[a].total_cmp(&self.variances[b])).unwrap_or(0);
        let offsets = groups.map(|group| self.difference(group, origin));
        let center: f64 = offsets.clone().zip(self.shares()).map(|(offset, share)| offset * share).sum();
        let squares =
            offsets.zip(&self.variances).map(|(offset, &variance)| ratio((offset - center).powi(2), variance));
        squares.sum::<f64>() / (k - 1.0) / (1.0 + 2.0 * (k - 2.0) / (k * k - 1.0) * self.imbalance())
    }

    /// Each group's share of the weights n/s². Constant groups take it all, as if their variances fell to 0 together.
    fn shares(&self) -> impl Iterator<Item = f64> {
        let any_constant = self.variances.contains(&0.0);
        let weights = self.variances.iter().zip(self.sizes).map(move |(&variance, &size)| {
            if any_constant { f64::from(variance == 0.0) * size as f64 } else { variance.recip() }
        });
        let total: f64 = weights.clone().sum();
        weights.map(move |weight| weight / total)
    }

    /// Σ (1 − share)²/(n − 1).
    fn imbalance(&self) -> f64 {
        self.shares().zip(self.sizes).map(|(share, &size)| (1.0 - share).powi(2) / (size - 1) as f64).sum()
    }

    /// The mean of one group less that of another, which is exactly 0 if they are equal.
    fn difference(&self, one: usize, other: usize) -> f64 {
        let cross = |group: usize, by: usize| i128::from(self.sums[group].values) * self.sizes[by] as i128;
        to_float(cross(one, other) - cross(other, one)) / (self.sizes[one] as f64 * self.sizes[other] as f64)
    }
}

/// A quotient in which no difference counts as 0, even over no spread.
fn ratio(numerator: f64, denominator: f64) -> f64 {
    if numerator == 0.0 { 0.0 } else { numerator / denominator }
}
