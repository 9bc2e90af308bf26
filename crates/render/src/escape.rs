//! Keeping a label from the user's file as text, wherever it is printed.

/// Without characters that would command a terminal, or reverse the text after them.
pub fn terminal(text: &str) -> String {
    let is_command = |c: char| {
        c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
    };
    text.replace(is_command, " ")
}

/// For a cell or a line of Markdown.
pub fn markdown(text: &str) -> String {
    let characters: Vec<char> = terminal(text).chars().collect();
    let is_in_word = |at: usize| {
        at > 0 && [at - 1, at + 1].iter().all(|&at| characters.get(at).is_some_and(|c| c.is_alphanumeric()))
    };
    let escaped = |(at, &character): (usize, &char)| match character {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '_' if is_in_word(at) => "_".to_owned(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' => format!("\\{character}"),
        _ => character.to_string(),
    };
    characters.iter().enumerate().map(escaped).collect()
}

/// For text in HTML. A notebook would take what stands between two dollar signs for a formula, unless a tag parts them.
pub fn html(text: &str) -> String {
    let escaped = |character| match character {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '$' => "<span>$</span>".to_owned(),
        _ => character.to_string(),
    };
    terminal(text).chars().map(escaped).collect()
}

/// For text in LaTeX.
pub fn latex(text: &str) -> String {
    let escaped = |character| match character {
        '\\' => "\\textbackslash{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        // At the start of a row these would be taken for an argument of the `\\` before it.
        '[' | '*' => format!("{{{character}}}"),
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
        _ => character.to_string(),
    };
    terminal(text).chars().map(escaped).collect()
}

/// For a cell of CSV, before quoting. An apostrophe keeps a spreadsheet from taking it for a formula.
pub fn spreadsheet(text: &str) -> String {
    let text = terminal(text);
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && !text.parse().is_ok_and(f64::is_finite);
    if is_formula { format!("'{text}") } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_stay_text() {
        assert_eq!(terminal("a\u{1b}[2J\u{9b}\u{202E}b"), "a [2J  b");
        assert_eq!(markdown("<b>|_a_b_ [x](y)"), "&lt;b&gt;\\|\\_a_b\\_ \\[x\\](y)");
        assert_eq!(html("<b>&amp;$"), "&lt;b&gt;&amp;amp;<span>$</span>");
        assert_eq!(latex("[5%] \\a_b"), "{[}5\\%] \\textbackslash{}a\\_b");
        assert_eq!(["=1+1", "-1.5", "-1 vs -2", "\t@a"].map(spreadsheet), ["'=1+1", "-1.5", "'-1 vs -2", "' @a"]);
    }
}
