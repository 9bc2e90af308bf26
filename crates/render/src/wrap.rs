//! Prose broken into lines.

/// The columns that a line of help or of a reference page may take.
pub const WIDTH: usize = 100;

/// `text` broken into lines of at most [`WIDTH`], all but the first indented. The first starts at column `indent`.
///
/// ```
/// assert_eq!(permstat_render::wrapped("one two three", 92).lines().next(), Some("one two"));
/// ```
pub fn wrapped(text: &str, indent: usize) -> String {
    let mut lines = String::new();
    let mut column = indent;
    for word in text.split_whitespace() {
        let length = word.chars().count();
        if column > indent && column + 1 + length > WIDTH {
            lines += &format!("\n{:indent$}", "");
            column = indent;
        } else if column > indent {
            lines.push(' ');
            column += 1;
        }
        lines += word;
        column += length;
    }
    lines
}
