//! Flags respelt as keywords, in names and in the text of help and messages.

use std::collections::HashMap;
use std::sync::LazyLock;

use permstat_catalogue::declare::Kind;

use super::functions;

/// The words that Python reserves, as far as they could name a flag.
const RESERVED: [&str; 12] =
    ["class", "continue", "except", "from", "global", "if", "import", "in", "is", "lambda", "pass", "with"];

/// What may follow a flag in a text, in any command.
#[derive(Default)]
struct Usage {
    is_switch: bool,
    words: Vec<&'static str>,
}

static FLAGS: LazyLock<HashMap<&str, Usage>> = LazyLock::new(|| {
    // The decimal mark has a parser of its own, and so no list of words.
    let mut flags = HashMap::from([("decimal", Usage { is_switch: false, words: vec!["comma", "point"] })]);
    for parameter in functions().flat_map(|function| function.parameters) {
        let usage = flags.entry(parameter.spec.name).or_default();
        usage.is_switch |= parameter.spec.kind == Kind::Switch;
        usage.words.extend(parameter.spec.choices);
    }
    flags
});

/// The name in Python of a command or a flag.
///
/// ```
/// use permstat_python::interface::keyword;
///
/// assert_eq!(["max-work", "lambda"].map(keyword), ["max_work", "lambda_"]);
/// ```
pub fn keyword(name: &str) -> String {
    name.replace('-', "_") + if RESERVED.contains(&name) { "_" } else { "" }
}

/// A `text` that names keywords where it named flags. What it quotes of the user's data stays as it is.
///
/// ```
/// use permstat_python::interface::in_keywords;
///
/// assert_eq!(in_keywords("use --method resample, or raise --max-work"), r#"use method="resample", or raise max_work="#);
/// ```
pub fn in_keywords(text: &str) -> String {
    let mut respelt = String::new();
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        let begins_word = !respelt.ends_with(|last: char| last.is_alphanumeric() || last == '-');
        let (piece, length) = match character {
            '\'' if begins_word => quotation(rest).map(|quoted| (quoted.to_owned(), quoted.len())),
            '-' if begins_word => flag(rest),
            'F' if begins_word && rest.starts_with("FILE") && !rest[4..].starts_with(char::is_alphanumeric) => {
                let article = if respelt.is_empty() || respelt.ends_with(". ") { "The" } else { "the" };
                Some((format!("{article} first argument"), "FILE".len()))
            }
            _ => None,
        }
        .unwrap_or((character.to_string(), character.len_utf8()));
        respelt += &piece;
        rest = &rest[length..];
    }
    respelt
}

/// The start of a `text`, from its opening quote to one that ends a word.
fn quotation(text: &str) -> Option<&str> {
    let mut ends = text.match_indices('\'').skip(1).map(|(at, _)| at + 1);
    ends.find(|&end| !text[end..].starts_with(char::is_alphanumeric)).map(|end| &text[..end])
}

/// The flag at the start of a `text`, with any value, as a keyword; and how many bytes that replaces.
fn flag(text: &str) -> Option<(String, usize)> {
    let name = leading(text.strip_prefix("--")?, |character| character.is_ascii_lowercase() || character == '-');
    let usage = FLAGS.get(name)?;
    let length = "--".len() + name.len();
    let keyword = keyword(name);
    if usage.is_switch {
        return Some((format!("{keyword}=True"), length));
    }
    Some(match text[length..].strip_prefix(' ').and_then(|after| value(after, usage)) {
        Some((value, taken)) => (format!("{keyword}={value}"), length + 1 + taken),
        None => (format!("{keyword}="), length),
    })
}

/// The value at the start of a `text` in Python's spelling, and its length there; none if the sentence simply goes on.
fn value(text: &str, usage: &Usage) -> Option<(String, usize)> {
    if text.starts_with('\'') {
        return quotation(text).map(|quoted| (quoted.to_owned(), quoted.len()));
    }
    let word = leading(text, |character| !character.is_whitespace()).trim_end_matches(['.', ',', ';', ':', ')', ']']);
    let is_placeholder = word.contains(char::is_uppercase) && !word.contains(char::is_lowercase);
    if usage.words.contains(&word) || is_placeholder {
        Some((format!("{word:?}"), word.len()))
    } else {
        word.parse::<f64>().is_ok().then(|| (word.to_owned(), word.len()))
    }
}

fn leading(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    text.split(|character| !belongs(character)).next().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_take_their_values_along_and_labels_stay() {
        let cases = [
            (
                "add --geographic; --lambda 0.5, or --columns A,B.",
                r#"add geographic=True; lambda_=0.5, or columns="A,B"."#,
            ),
            ("Kendall's --x and the rows' --y", "Kendall's x= and the rows' y="),
            (
                "'a --y b' and 'FILE' of FILE; add --missing 'n/a'",
                "'a --y b' and 'FILE' of the first argument; add missing='n/a'",
            ),
            ("x--y, --unknown, é --", "x--y, --unknown, é --"),
        ];
        cases.into_iter().for_each(|(text, expected)| assert_eq!(in_keywords(text), expected));
    }
}
