//! Shows a number as its format in a workbook does, but never rounds it.
//!
//! Only what can change a cell's meaning is followed: padding with zeros, separators of thousands,
//! a percent sign, and text before or after the digits.

/// Excel allows no longer format.
const LONGEST_CODE: usize = 255;

/// The digits of `value`. Excel shows 15; the rest is the noise of binary fractions.
pub(super) fn digits(value: f64) -> String {
    if value.fract() == 0.0 {
        return value.to_string();
    }
    format!("{value:.14e}").parse::<f64>().unwrap_or(value).to_string()
}

/// A number format: sections that are separated by semicolons.
#[derive(Default)]
pub(super) struct Format {
    sections: Vec<Section>,
    /// The letters of a date or a time in it, in lower case.
    letters: String,
}

#[derive(Default)]
struct Section {
    /// Like `=1`, if the section is only for some numbers.
    condition: Option<String>,
    prefix: String,
    suffix: String,
    has_digits: bool,
    has_point: bool,
    whole_zeros: usize,
    fraction_zeros: usize,
    is_grouped: bool,
    is_percent: bool,
    /// It is like `# ?/?`, of which only the text after the digits is followed.
    is_fraction: bool,
    /// An exponent, a scale or a date, which is left as the plain number.
    is_other: bool,
}

impl Format {
    pub(super) fn parse(code: &str) -> Self {
        let mut format = Self::default();
        let mut section = Section::default();
        let code = crate::text::shortened(code, LONGEST_CODE)
            .replace("General", "#")
            .replace("GENERAL", "#");
        let mut chars = code.chars().peekable();
        while let Some(c) = chars.next() {
            match c {
                ';' => format.sections.push(std::mem::take(&mut section)),
                '"' => chars.by_ref().take_while(|&c| c != '"').for_each(|c| section.add_text(c)),
                '\\' => chars.next().into_iter().for_each(|c| section.add_text(c)),
                // These only pad with the width of the next character.
                '_' | '*' => _ = chars.next(),
                '[' => {
                    let inside: String = chars.by_ref().take_while(|&c| c != ']').collect();
                    section.condition =
                        section.condition.or(inside.starts_with(['<', '=', '>']).then_some(inside));
                }
                '0' | '#' | '?' => section.add_digit(c),
                '.' if section.suffix.is_empty() => {
                    (section.has_point, section.has_digits) = (true, true)
                }
                ',' if matches!(chars.peek(), Some('0' | '#' | '?')) => section.is_grouped = true,
                '%' => section.is_percent = true,
                '/' if section.has_digits && format.letters.is_empty() => {
                    section.is_fraction = true
                }
                ',' | '/' | '@' => section.is_other = true,
                _ if "ymdhse".contains(c.to_ascii_lowercase()) => {
                    section.is_other = true;
                    format.letters.push(c.to_ascii_lowercase());
                }
                _ => section.add_text(c),
            }
        }
        format.sections.push(section);
        format
    }

    /// Whether it shows a time, and no month or year.
    pub(super) fn is_a_time(&self) -> bool {
        self.letters.contains(['h', 's']) && !self.letters.contains('y')
    }

    /// What the cell shows, if that is more than its [`digits`].
    pub(super) fn show(&self, value: f64) -> Option<String> {
        let section = self.sections.iter().find(|section| section.applies_to(value))?;
        if section.is_fraction {
            let unit = section.suffix.trim_start_matches(|c: char| !c.is_alphabetic()).trim_end();
            return (!unit.is_empty()).then(|| format!("{} {unit}", digits(value)));
        }
        if section.is_other || !section.has_digits || !value.is_finite() {
            return None;
        }
        let number = digits(value.abs() * if section.is_percent { 100.0 } else { 1.0 });
        let (whole, fraction) = number.split_once('.').unwrap_or((&number, ""));
        let mut whole = format!("{whole:0>width$}", width = section.whole_zeros);
        if section.is_grouped {
            (1..whole.len()).rev().skip(2).step_by(3).for_each(|at| whole.insert(at, ','));
        }
        let fraction = format!("{fraction:0<width$}", width = section.fraction_zeros);
        let point = if fraction.is_empty() { "" } else { "." };
        let (sign, percent) =
            (if value < 0.0 { "-" } else { "" }, if section.is_percent { "%" } else { "" });
        let (prefix, suffix) =
            (section.prefix.trim_start_matches([' ', '-']), section.suffix.trim_end());
        Some(format!("{sign}{prefix}{whole}{point}{fraction}{percent}{suffix}"))
            .filter(|shown| *shown != digits(value))
    }
}

impl Section {
    fn add_digit(&mut self, placeholder: char) {
        // Text between the digits, as in a telephone number.
        self.is_other |= !self.suffix.is_empty();
        self.has_digits = true;
        if placeholder == '0' {
            *if self.has_point { &mut self.fraction_zeros } else { &mut self.whole_zeros } += 1;
        }
    }

    fn add_text(&mut self, c: char) {
        self.is_other |= c.is_ascii_digit();
        if !"$€£¥".contains(c) && !c.is_control() {
            if self.has_digits { &mut self.suffix } else { &mut self.prefix }.push(c);
        }
    }

    fn applies_to(&self, value: f64) -> bool {
        let Some(condition) = &self.condition else { return true };
        let number = condition.trim_start_matches(['<', '=', '>']);
        let operator = &condition[..condition.len() - number.len()];
        number.trim().parse::<f64>().is_ok_and(|bound| {
            operator.contains('<') && value < bound
                || operator.contains('=') && value == bound
                || operator.contains('>') && value > bound
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_padded_and_dressed_but_never_rounded() {
        let cases = [
            ("General", 1.5, None),
            ("0.00", 1.1, Some("1.10")),
            ("0.0", 1.26, None),
            ("000", 1.0, Some("001")),
            ("#,##0", 1_234_567.0, Some("1,234,567")),
            ("#,##0", 123.0, None),
            ("0%", 0.07, Some("7%")),
            ("\"T-\"00", 3.0, Some("T-03")),
            ("[=1]0\" day\";0\" days\"", 2.0, Some("2 days")),
            ("General\\ \\h", 2.5, Some("2.5 h")),
            ("_($* #,##0.00_);_($* (#,##0.00);_($* \"-\"??_)", -1200.0, Some("-1,200.00")),
            ("0.00E+00", 1200.0, None),
            ("# ?/? \"h\"", 1.5, Some("1.5 h")),
            ("# ?/4", 1.5, None),
            ("000-000", 1002.0, None),
        ];
        for (code, value, shown) in cases {
            assert_eq!(Format::parse(code).show(value).as_deref(), shown, "{code}");
        }
    }
}
