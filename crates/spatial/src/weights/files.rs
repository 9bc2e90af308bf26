//! GAL and GWT files, as GeoDa, spdep and libpysal write them.

use std::io::{BufRead, Read};

use rustc_hash::FxHashMap;

use super::Weights;
use crate::{Error, Result};

/// The most bytes in a line: enough for a million neighbours, and a bound on what a file without line ends can take.
const MAX_LINE: usize = 64 << 20;

impl Weights {
    /// Reads a GAL or a GWT file, which it tells apart by the first record.
    ///
    /// Both start with the line `n` or `0 n name variable`. GAL then has for each location a line `id count`, and a line of
    /// its neighbours' ids unless the count is 0. GWT has lines `from to weight`; that weight is often a distance, which is
    /// not a weight to use as it is.
    ///
    /// With `ids`, location i is the one named `ids[i]`, or by another spelling of that number. Without, the locations are
    /// in the order of the GAL records, or of their first appearance as `from`.
    ///
    /// # Errors
    /// Names the line of an unknown or repeated id, a wrong count, a bad weight or a header that does not fit.
    ///
    /// ```
    /// use permstat_spatial::Weights;
    ///
    /// let gal = "3\nb 2\na c\na 1\nb\nc 1\nb\n";
    /// let weights = Weights::read(gal.as_bytes(), Some(&["a", "b", "c"].map(String::from)))?;
    /// assert_eq!(weights.neighbors(1), [0, 2]);
    /// # Ok::<(), permstat_spatial::Error>(())
    /// ```
    pub fn read(mut text: impl BufRead, ids: Option<&[String]>) -> Result<Self> {
        let mut lines = Lines { text: &mut text, line: String::new(), number: 0 };
        let mut file = File::new(&mut lines, ids)?;
        let mut has_line = lines.advance()?;
        let is_gal = lines.words().count() == 2;
        while has_line {
            if is_gal { file.add_record(&mut lines) } else { file.add_link(&lines) }?;
            has_line = lines.advance()?;
        }
        file.finish(is_gal)
    }

    /// The variable that holds the ids, if the `header` of a GAL or GWT file names one.
    ///
    /// ```
    /// use permstat_spatial::Weights;
    ///
    /// assert_eq!(Weights::id_variable("0 49 columbus POLYID"), Some("POLYID"));
    /// assert_eq!(Weights::id_variable("49"), None);
    /// ```
    pub fn id_variable(header: &str) -> Option<&str> {
        // The name of the map stands before it, and either may have spaces within quotes.
        let last = match header.trim_end().strip_suffix('"') {
            Some(open) => open.rsplit('"').next(),
            None => header.split_whitespace().next_back(),
        };
        last.filter(|name| header.split_whitespace().nth(3).is_some() && !name.eq_ignore_ascii_case("unknown"))
    }
}

fn fault(line: usize, what: impl std::fmt::Display) -> Error {
    Error::data(format!("line {line}: {what}"))
}

/// The bits of the number that an `id` spells, if it is short enough for them to tell it from others.
fn value_of(id: &str) -> Option<u64> {
    id.parse::<f64>().ok().filter(|value| value.abs() < 9e15).map(f64::to_bits)
}

struct Lines<'a> {
    text: &'a mut dyn BufRead,
    line: String,
    number: usize,
}

impl Lines<'_> {
    /// Moves to the next line that is not blank, if there is one.
    fn advance(&mut self) -> Result<bool> {
        loop {
            self.line.clear();
            self.number += 1;
            let mut bounded = (&mut self.text).take(MAX_LINE as u64);
            let length = bounded.read_line(&mut self.line);
            if bounded.limit() == 0 {
                return Err(fault(self.number, format!("the line is longer than the limit of {} MB", MAX_LINE >> 20)));
            }
            let length = length.map_err(|error| fault(self.number, error))?;
            if length == 0 || self.words().next().is_some() {
                return Ok(length > 0);
            }
        }
    }

    fn words(&self) -> impl Iterator<Item = &str> {
        self.line.trim_start_matches('\u{feff}').split_whitespace()
    }
}

#[derive(Debug)]
struct Location {
    /// The line on which the file first names it.
    line: usize,
    /// Its place among the records, once it has one.
    record: Option<usize>,
}

struct File {
    /// The line of the header, and the number of locations there.
    header: (usize, usize),
    has_ids: bool,
    numbers: FxHashMap<String, usize>,
    /// For the ids of the data that are numbers, by their bits; `None` where several ids are that number.
    by_value: FxHashMap<u64, Option<usize>>,
    locations: Vec<Location>,
    records: usize,
    /// From, to, weight, line.
    links: Vec<(u32, u32, f64, usize)>,
}

impl File {
    fn new(lines: &mut Lines, ids: Option<&[String]>) -> Result<Self> {
        lines.advance()?;
        let declared = match lines.words().take(4).collect::<Vec<_>>()[..] {
            // Some programs write the flag as 1. With fewer words that could be a first record.
            [count] | ["0", count, ..] | ["1", count, _, _] => count.parse::<u32>().ok(),
            _ => None,
        };
        let header = (
            lines.number,
            declared.ok_or_else(|| fault(lines.number, "the header must be 'n' or '0 n name variable'"))? as usize,
        );
        let mut file = Self {
            header,
            has_ids: false,
            numbers: FxHashMap::default(),
            by_value: FxHashMap::default(),
            locations: Vec::new(),
            records: 0,
            links: Vec::new(),
        };
        for (row, id) in ids.into_iter().flatten().enumerate() {
            if file.number_of(id, 0)? != row {
                return Err(Error::data(format!("the data have the id '{id}' twice")));
            }
            if let Some(value) = value_of(id) {
                file.by_value.entry(value).and_modify(|only| *only = None).or_insert(Some(row));
            }
        }
        match ids.map(<[String]>::len) {
            Some(rows) if rows != header.1 => {
                Err(fault(header.0, format!("the header has {} locations, but the data have {rows}", header.1)))
            }
            _ => Ok(Self { has_ids: ids.is_some(), ..file }),
        }
    }

    fn number_of(&mut self, id: &str, line: usize) -> Result<usize> {
        if let Some(&number) = self.numbers.get(id) {
            return Ok(number);
        } else if self.has_ids {
            let number = value_of(id).and_then(|value| *self.by_value.get(&value)?);
            return number.ok_or_else(|| fault(line, format!("the data have no id '{id}'")));
        }
        self.numbers.insert(id.to_owned(), self.locations.len());
        self.locations.push(Location { line, record: None });
        Ok(self.locations.len() - 1)
    }

    /// Gives a location the next place among the records, unless it has one.
    fn start_record(&mut self, number: usize, line: usize) -> Result<bool> {
        let is_new = self.locations[number].record.is_none();
        if is_new {
            (self.locations[number].record, self.records) = (Some(self.records), self.records + 1);
        }
        if self.records > self.header.1 {
            Err(fault(line, format!("there are more than the header's {} locations", self.header.1)))
        } else {
            Ok(is_new)
        }
    }

    fn add_record(&mut self, lines: &mut Lines) -> Result<()> {
        let line = lines.number;
        let [id, count] = lines.words().take(3).collect::<Vec<_>>()[..] else {
            return Err(fault(line, "expected an id and its number of neighbours"));
        };
        let count: usize =
            count.parse().map_err(|_| fault(line, format!("'{count}' is not a number of neighbours")))?;
        let from = self.number_of(id, line)?;
        let id = id.to_owned();
        if !self.start_record(from, line)? {
            return Err(fault(line, format!("'{id}' has a record already")));
        } else if count == 0 {
            return Ok(());
        }
        lines.advance()?;
        if lines.words().count() != count {
            return Err(fault(
                lines.number,
                format!("'{id}' should have {count} neighbours, but has {}", lines.words().count()),
            ));
        }
        for neighbor in lines.words() {
            let to = self.number_of(neighbor, lines.number)?;
            self.links.push((from as u32, to as u32, 1.0, lines.number));
        }
        Ok(())
    }

    fn add_link(&mut self, lines: &Lines) -> Result<()> {
        let line = lines.number;
        let [from, to, weight] = lines.words().take(4).collect::<Vec<_>>()[..] else {
            return Err(fault(line, "expected two ids and a weight"));
        };
        let parsed = weight.parse().ok().filter(|weight| (0.0..f64::INFINITY).contains(weight));
        let weight =
            parsed.ok_or_else(|| fault(line, format!("the weight '{weight}' is not a number of at least 0")))?;
        let from = self.number_of(from, line)?;
        let to = self.number_of(to, line)?;
        self.links.push((from as u32, to as u32, weight, line));
        self.start_record(from, line).map(drop)
    }

    fn finish(mut self, is_gal: bool) -> Result<Weights> {
        let id = |number: usize| self.numbers.iter().find(|&(_, &other)| other == number).map_or("", |(id, _)| id);
        // A GWT file has no line for an island, which only the data's ids can then place.
        if is_gal || !self.has_ids {
            if self.records < self.header.1 {
                let advice = if is_gal { "" } else { "; islands need the ids of the data" };
                return Err(fault(
                    self.header.0,
                    format!("the header has {} locations, but the file has {}{advice}", self.header.1, self.records),
                ));
            } else if let Some(unknown) = self.locations.iter().position(|location| location.record.is_none()) {
                return Err(fault(
                    self.locations[unknown].line,
                    format!("the neighbour '{}' has no record", id(unknown)),
                ));
            }
        }
        self.links.sort_unstable_by_key(|&(from, to, _, line)| (from, to, line));
        if let Some([_, (from, to, _, line)]) =
            self.links.windows(2).find(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1))
        {
            return Err(fault(
                *line,
                format!("'{}' is a neighbour of '{}' twice", id(*to as usize), id(*from as usize)),
            ));
        }
        let place =
            |number: u32| self.locations[number as usize].record.filter(|_| !self.has_ids).unwrap_or(number as usize);
        let is_renumbered = !self.has_ids && self.is_renumbered();
        let links = self.links.into_iter().map(|(from, to, weight, _)| (place(from), place(to), weight));
        let mut weights = Weights::from_links(self.header.1, links.collect())?;
        weights.is_renumbered = is_renumbered;
        Ok(weights)
    }

    /// Whether the ids are the numbers of all rows, from 0 or from 1, but the records are in another order.
    fn is_renumbered(&self) -> bool {
        let numbered =
            |(id, &number): (&String, &usize)| Some((id.parse::<usize>().ok()?, self.locations[number].record?));
        let Some(numbered) = self.numbers.iter().map(numbered).collect::<Option<Vec<_>>>() else { return false };
        let first = numbered.iter().map(|&(id, _)| id).min().unwrap_or(0);
        first <= 1
            && numbered.iter().all(|&(id, _)| id - first < numbered.len())
            && numbered.iter().any(|&(id, record)| id - first != record)
    }
}

#[cfg(test)]
mod tests {
    use permstat_resample::Stream;

    use super::*;

    const GAL: &str = "0 4 towns code\nb 2\na c\na 1\nb\nd 0\n\nc 1\nb\n";
    const GWT: &str = "4\nb a 0.5\nb c 2\na b 1\nc b 1e-1\n";

    fn read(text: &str, has_ids: bool) -> Result<Weights> {
        Weights::read(text.as_bytes(), has_ids.then_some(&["a", "b", "c", "d"].map(String::from)))
    }

    #[test]
    fn both_formats_give_the_same_links() {
        assert_eq!(read(GWT, true).unwrap().transformed(crate::Transform::Binary), read(GAL, true).unwrap());
        assert_eq!(read(GAL, false).unwrap().neighbors(0), [1, 3]);
    }

    #[test]
    fn a_fault_names_its_line() {
        let faults = [
            (GAL.replace("a c", "a x"), "line 3: the neighbour 'x' has no record"),
            (GAL.replace("a c", "a a"), "line 3: 'a' is a neighbour of 'b' twice"),
            (GAL.replace("d 0", "a 0"), "line 6: 'a' has a record already"),
            (GAL.replace("b 2", "b 99999999999"), "line 3: 'b' should have 99999999999 neighbours, but has 2"),
            (GAL.replace("0 4", "0 4000000000"), "line 1: the header has 4000000000 locations, but the file has 4"),
            (GWT.replace("c 2", "c -2"), "line 3: the weight '-2' is not a number of at least 0"),
        ];
        for (text, message) in faults {
            assert_eq!(read(&text, false).unwrap_err().to_string(), message);
        }
    }

    #[test]
    fn a_mutated_file_gives_an_error_or_sound_weights() {
        let mut stream = Stream::new(8, 0);
        for round in 0..20_000 {
            let mut bytes = [GAL, GWT][round % 2].as_bytes().to_vec();
            for _ in 0..=stream.below(3) {
                let (at, length) = (stream.below(bytes.len()), stream.below(2));
                bytes.splice(at..at + length, vec![b"0149abcd -.e\n\r\xff"[stream.below(15)]; stream.below(3)]);
            }
            let ids = ["a", "b", "c", "d"].map(String::from);
            if let Ok(weights) = Weights::read(&bytes[..], (round % 4 < 2).then_some(&ids)) {
                assert!((0..weights.n()).all(|from| {
                    weights.neighbors(from).iter().all(|&to| (to as usize) < weights.n() && to as usize != from)
                }));
            }
        }
    }
}
