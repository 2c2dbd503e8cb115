//! Tables that read well both in a terminal and as Markdown.

use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// Prints a titled Markdown table on standard output. Columns of numbers are aligned to the right.
pub(crate) fn print(title: &str, columns: &[impl AsRef<str>], rows: &[Vec<String>]) -> io::Result<()> {
    write!(io::stdout(), "### {}\n\n{}\n", printable(title), render(columns, rows))
}

/// Prints named values as a Markdown list, which suits long values better than a table does.
pub(crate) fn print_facts(facts: &[(String, String)]) -> io::Result<()> {
    for (name, value) in facts {
        writeln!(io::stdout(), "- {}: {}", printable(name), printable(value))?;
    }
    writeln!(io::stdout())
}

fn render(columns: &[impl AsRef<str>], rows: &[Vec<String>]) -> String {
    let mut lines = vec![String::from("|"); rows.len() + 2];
    for (index, heading) in columns.iter().enumerate() {
        let cell = |text: &str| printable(text).replace('|', "\\|");
        let heading = cell(heading.as_ref());
        let cells: Vec<_> = rows.iter().map(|row| cell(row.get(index).map_or("", String::as_str))).collect();
        let width = cells.iter().chain([&heading]).map(|cell| cell.width()).fold(3, usize::max);
        let numeric = cells.iter().all(|cell| cell.is_empty() || cell.parse::<f64>().is_ok());
        let rule = "-".repeat(width - 1) + if numeric { ":" } else { "-" };
        for (line, text) in lines.iter_mut().zip([&heading, &rule].into_iter().chain(&cells)) {
            let padding = " ".repeat(width - text.width());
            let (left, right) = if numeric { (&padding, text) } else { (text, &padding) };
            line.push_str(&format!(" {left}{right} |"));
        }
    }
    lines.join("\n") + "\n"
}

/// Cells come from model files, whose control characters must not reach the terminal.
fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { c.escape_default().to_string() } else { c.into() }).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn aligns_wide_characters_and_escapes_what_would_break_a_row() {
        let rows = [vec!["係り".into(), "1.5".into()], vec!["a|b\n".into(), "-10.25".into()]];
        let expected = "\
| Word   | Weight |
| ------ | -----: |
| 係り   |    1.5 |
| a\\|b\\n | -10.25 |
";
        assert_eq!(super::render(&["Word", "Weight"], &rows), expected);
    }
}
