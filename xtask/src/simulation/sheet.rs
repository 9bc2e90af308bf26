//! One file with a column for every role, in which nothing depends on anything else, or everything does.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use permstat::moments::{Law, Normal};
use permstat::resample::Stream;

use crate::Result;

/// The measurements, which are drawn independently.
const MEASURED: [&str; 5] = ["y", "y2", "y3", "x", "x2"];

/// How the measurements are distributed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Population {
    Normal,
    /// Lognormal.
    Skewed,
    /// Four values, one of which has over half the mass.
    Tied,
}

impl Population {
    pub(super) const ALL: [Self; 3] = [Self::Normal, Self::Skewed, Self::Tied];

    /// A value from a normal deviate that is moved by `shift`.
    pub(super) fn draw(self, stream: &mut Stream, shift: f64) -> f64 {
        let z = Normal.quantile(stream.uniform().max(1e-12)) + shift;
        match self {
            Self::Normal => (z * 1e3).round() / 1e3,
            Self::Skewed => (z.exp() * 1e3).round() / 1e3,
            Self::Tied => [0.15, 0.85, 1.5].into_iter().filter(|&cut| z > cut).count() as f64,
        }
    }
}

/// The rows of the file, with their header.
pub(super) struct Sheet {
    header: String,
    pub(super) rows: Vec<String>,
}

impl Sheet {
    /// `n` rows whose measurements come from `measure`. The designs are complete where `n` is a multiple of 12.
    #[cfg(test)]
    pub(super) fn new(n: usize, stream: &mut Stream, mut measure: impl FnMut(&mut Stream) -> String) -> Self {
        Self::shifted(n, stream, 0.0, |stream, _| measure(stream))
    }

    /// `n` rows from a `population`, in which the null hypotheses all hold or are all far from true.
    pub(super) fn drawn(n: usize, stream: &mut Stream, population: Population, has_effect: bool) -> Self {
        Self::shifted(n, stream, f64::from(has_effect), |stream, shift| population.draw(stream, shift).to_string())
    }

    /// `measure` takes a shift, which is `effect` times a trend in the row, the factors and the column.
    fn shifted(
        n: usize,
        stream: &mut Stream,
        effect: f64,
        mut measure: impl FnMut(&mut Stream, f64) -> String,
    ) -> Self {
        let mut header = MEASURED.join(",");
        header += ",before,size,two,three,treatment,block,stratum,a,b,arm,rank,east,north,c1,c2,c3,d1,d2,d3,p";
        let row = |i: usize| {
            let shift = effect * (2.0 * i as f64 / n as f64 + 0.4 * (i % 3 + i % 2) as f64 - 1.2);
            let of_column = |column: usize| measure(stream, shift + effect * 0.1 * column as f64);
            let mut cells: Vec<String> = (0..MEASURED.len()).map(of_column).collect();
            // A copy of the population, and a positive function of it with zeros.
            cells.push(measure(stream, 0.0));
            cells.push(measure(stream, shift).parse().map_or(0.0, |value: f64| value.max(0.0)).to_string());
            let unbalanced = |cuts: &[usize]| cuts.iter().filter(|&&twelfths| 12 * i >= twelfths * n).count();
            let design = [unbalanced(&[3]), unbalanced(&[2, 6]), i % 3, i / 3, i % 2, i % 2, i / 2 % 2];
            let places = [i % 2, i % 3 + 1, i % 4, i / 4];
            let categories = [&[0.6, 0.85][..]; 3].into_iter().chain([&[0.7][..]; 3]).map(|cuts| {
                let share = stream.uniform().powf((-shift).exp());
                cuts.iter().filter(|&&cut| share > cut).count()
            });
            cells.extend(design.into_iter().chain(places).chain(categories).map(|code| code.to_string()));
            format!("{},{}", cells.join(","), stream.uniform())
        };
        Self { header, rows: (0..n).map(row).collect() }
    }

    /// Writes `data.csv`, and the files that some procedures need beside it.
    pub(super) fn write(&self, folder: &Path) -> Result {
        let lines = |rows: &[String]| rows.iter().fold(format!("{}\n", self.header), |text, row| text + row + "\n");
        fs::write(folder.join("data.csv"), lines(&self.rows))?;
        // A tree, and a factorial without replicates.
        fs::write(folder.join("tree.csv"), lines(&self.rows[..(1 << (self.rows.len() + 1).ilog2()) - 1]))?;
        let mut factorial = String::from("y,a,b,c\n");
        for (run, row) in self.rows.iter().take(8).enumerate() {
            writeln!(factorial, "{},{},{},{}", row.split(',').next().unwrap_or(""), run % 2, run / 2 % 2, run / 4)?;
        }
        fs::write(folder.join("factorial.csv"), factorial)?;
        let items = |row: &String| row.split(',').take(6).collect::<Vec<_>>().join(",") + "\n";
        fs::write(
            folder.join("items.csv"),
            [&self.header].into_iter().chain(&self.rows).map(items).collect::<String>(),
        )?;
        fs::write(folder.join("kinds.csv"), "variable,kind\ny,1\ny2,1\ny3,1\nx,2\nx2,2\nbefore,2\n")?;
        self.write_features(folder)
    }

    /// Writes the measurements as a matrix of features by samples, and the samples with their other columns.
    fn write_features(&self, folder: &Path) -> Result {
        let mut features: Vec<String> = ["feature"].into_iter().chain(MEASURED).map(str::to_owned).collect();
        let mut samples = format!("sample,{}\n", self.header);
        for (number, row) in self.rows.iter().enumerate() {
            let sample = format!("s{number}");
            writeln!(samples, "{sample},{row}")?;
            for (line, cell) in features.iter_mut().zip([sample.as_str()].into_iter().chain(row.split(','))) {
                write!(line, ",{cell}")?;
            }
        }
        fs::write(folder.join("features.csv"), features.join("\n") + "\n")?;
        Ok(fs::write(folder.join("samples.csv"), samples)?)
    }
}
