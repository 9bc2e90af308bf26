//! Finding columns by name.

use permstat_core::{Error, Result};
use unicode_normalization::UnicodeNormalization;

use crate::message::Origin;
use crate::{listed, quoted};

/// Begins the value of a role that lists its columns by their places. No command line can hold it.
const BY_PLACES: char = '\0';

/// The value of a role for the columns at these `places`, from 0. Unlike a list of names, it cannot be misread.
pub fn by_places(places: &[usize]) -> String {
    format!("{BY_PLACES}{}", places.iter().map(usize::to_string).collect::<Vec<_>>().join(","))
}

/// The places among `names` of the columns that any of the roles' values in `lists` names. A wrong value names none.
pub fn places_named(names: &[String], lists: &[String]) -> Vec<usize> {
    let origin = Origin::memory("");
    let header = Header::new(&origin, names);
    lists.iter().flat_map(|list| header.select("", list).unwrap_or_default()).collect()
}

/// A name without case or variant forms of letters, and with single plain spaces inside and none outside.
pub(crate) fn folded(name: &str) -> String {
    if name.split(' ').all(|word| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_graphic())) {
        return name.to_ascii_lowercase();
    }
    let name: String = name.nfkc().collect();
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// The one of `known` that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = folded(name);
    let distance = |known: &'a str| {
        let other = folded(known);
        let is_prefix = name.len().min(other.len()) >= 3 && (other.starts_with(&name) || name.starts_with(&other));
        let edits = strsim::osa_distance(&name, &other);
        (is_prefix || edits <= (name.chars().count() + 1) / 3).then_some((edits, known))
    };
    let comparable = known.into_iter().filter(|known| known.len() < 200);
    comparable.filter_map(distance).min_by_key(|&(edits, _)| edits).map(|(_, known)| known)
}

/// The names of a source's columns, indexed.
pub(crate) struct Header<'a> {
    origin: &'a Origin,
    names: &'a [String],
    /// The folded names with their places, sorted.
    index: Vec<(String, usize)>,
}

impl<'a> Header<'a> {
    pub(crate) fn new(origin: &'a Origin, names: &'a [String]) -> Self {
        let named = names.iter().enumerate().filter(|(_, name)| !name.is_empty());
        let mut index: Vec<_> = named.map(|(place, name)| (folded(name), place)).collect();
        index.sort_unstable();
        Self { origin, names, index }
    }

    /// The columns that the value of `flag` names: a list with commas, whose items may be ranges `A:B`.
    /// A column whose own name has a comma or a colon takes precedence.
    pub(crate) fn select(&self, flag: &'static str, list: &str) -> Result<Vec<usize>> {
        if let Some(places) = list.strip_prefix(BY_PLACES) {
            let place = |text: &str| text.parse().ok().filter(|&place| place < self.names.len());
            let places: Option<Vec<usize>> = places.split(',').map(place).collect();
            return places.ok_or_else(|| Error::setting(flag, "names no column"));
        }
        if self.has(list) {
            return Ok(vec![self.find(flag, list)?]);
        }
        let items: Vec<&str> = list.split(',').collect();
        let mut columns = Vec::new();
        let mut at = 0;
        while at < items.len() {
            let joined = |length: usize| items[at..at + length].join(",");
            let length = (2..=4.min(items.len() - at)).rfind(|&length| self.has(&joined(length))).unwrap_or(1);
            columns.extend(self.range(flag, &joined(length))?);
            at += length;
        }
        let mut sorted = columns.clone();
        sorted.sort_unstable();
        match sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(Error::setting(flag, format!("{} is named twice", quoted(&self.names[pair[0]])))),
            None => Ok(columns),
        }
    }

    fn range(&self, flag: &'static str, item: &str) -> Result<Vec<usize>> {
        let mut splits = item.match_indices(':').map(|(at, _)| (&item[..at], &item[at + 1..]));
        let ends = splits.clone().find(|(from, to)| self.has(from) && self.has(to)).or_else(|| splits.next());
        let Some((from, to)) = ends.filter(|_| !self.has(item)) else {
            return Ok(vec![self.find(flag, item)?]);
        };
        let from = self.find(flag, from)?;
        let to = self.find(flag, to)?;
        Ok(if from <= to { (from..=to).collect() } else { (to..=from).rev().collect() })
    }

    /// Whether the source has all the columns of a `list`.
    pub(crate) fn has_all(&self, list: &str) -> bool {
        !self.select("", list).is_err_and(|error| error.is_wrong_call())
    }

    fn has(&self, name: &str) -> bool {
        !self.alike(name).is_empty()
    }

    fn alike(&self, name: &str) -> Vec<usize> {
        let name = folded(name);
        let from = &self.index[self.index.partition_point(|(known, _)| *known < name)..];
        from.iter().take_while(|(known, _)| *known == name).map(|&(_, place)| place).collect()
    }

    fn find(&self, flag: &'static str, name: &str) -> Result<usize> {
        let alike = self.alike(name);
        let same: Vec<usize> = alike.iter().copied().filter(|&at| self.names[at] == name.trim()).collect();
        let file = self.origin.name();
        let shown = quoted(name);
        match (&alike[..], &same[..]) {
            (&[only], _) | (_, &[only]) => Ok(only),
            ([], _) => Err(Error::setting(flag, format!("{file} has no column {shown}; {}", self.advice(name)))),
            ([first, second, ..], _) => Err(Error::data(format!(
                "columns {} and {} of {file} are both named {shown}; rename one",
                first + 1,
                second + 1
            ))),
        }
    }

    fn advice(&self, name: &str) -> String {
        let columns = listed(self.names);
        match nearest(name, self.names.iter().map(String::as_str)) {
            Some(near) => format!("did you mean {}? The columns are {columns}", quoted(near)),
            None if !self.origin.is_file() => format!("the columns are {columns}"),
            None => format!(
                "the columns are {columns}. If these are misread, see --delimiter, --skip and --encoding; a file needs a header"
            ),
        }
    }
}
