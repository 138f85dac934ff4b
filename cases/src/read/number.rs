//! Numbers as people and Fortran write them.

/// Reads a finite number with a decimal point. It may have a Unicode minus or a Fortran exponent:
/// `1.0D-3`, or `1.0-100`, where three digits have pushed out the letter.
///
/// # Errors
/// Says why `text` is not such a number.
pub fn number(text: &str) -> Result<f64, String> {
    let text = text.trim();
    let parsed = text.parse::<f64>().or_else(|_| respell(text).parse());
    let shown = || text.chars().take(40).collect::<String>();
    let nonzero = || {
        let mantissa = text.split(char::is_alphabetic).next().unwrap_or_default();
        let mantissa = mantissa.trim_start_matches(['+', '-']).split(['+', '-']).next();
        mantissa.is_some_and(|digits| digits.contains(|c| ('1'..='9').contains(&c)))
    };
    match parsed {
        Ok(value) if !value.is_finite() => Err(format!("`{}` is not a finite number", shown())),
        Ok(value) if value == 0.0 && nonzero() => {
            Err(format!("`{}` is too small for a double", shown()))
        }
        Ok(value) => Ok(value),
        Err(_) => Err(format!("`{}` is not a number", shown())),
    }
}

fn respell(text: &str) -> String {
    let mut plain: String = text
        .chars()
        .map(|c| match c {
            '\u{2212}' | '\u{2013}' => '-',
            'd' | 'D' | 'q' | 'Q' => 'e',
            other => other,
        })
        .collect();
    if let [.., b'0'..=b'9', b'+' | b'-', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] = plain.as_bytes()
        && plain.contains('.')
    {
        plain.insert(plain.len() - 4, 'e');
    }
    plain
}

/// A cell's line, column and text.
pub(super) type Sighting = (usize, usize, String);

/// Watches a table's decimal marks, since `1,000` or `1.000` means nothing until others are seen.
#[derive(Default)]
pub(super) struct Marks {
    /// For the point and the comma: the first use that could group thousands, and the first that cannot.
    doubtful: [Option<Sighting>; 2],
    certain: [Option<Sighting>; 2],
}

impl Marks {
    /// Reads a number with either mark.
    pub(super) fn read(&mut self, text: &str, line: usize, column: usize) -> Result<f64, String> {
        let Some((whole, fraction)) = text.split_once(['.', ',']) else { return number(text) };
        if fraction.contains(['.', ',']) {
            let shown: String = text.chars().take(40).collect();
            return Err(format!(
                "`{shown}` is not a plain number: remove any thousands separators"
            ));
        }
        let comma = text.contains(',');
        let value = if comma { number(&text.replace(',', ".")) } else { number(text) }?;
        let whole = whole.trim_start_matches(|c: char| !c.is_ascii_digit());
        let groups = (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && fraction.len() == 3
            && fraction.bytes().all(|byte| byte.is_ascii_digit());
        let seen = if groups { &mut self.doubtful } else { &mut self.certain };
        seen[usize::from(comma)].get_or_insert_with(|| (line, column, text.to_owned()));
        Ok(value)
    }

    /// The first cell whose meaning the whole table leaves in doubt, and why.
    pub(super) fn doubt(self, delimiter: u8) -> Option<(Sighting, &'static str)> {
        const GROUPED: &str = "is ambiguous: its mark may be decimal or may group thousands; \
                               write it with no separator, or with more or fewer than three decimals";
        const MIXED: &str = "has a different decimal mark from an earlier number";
        match (self.doubtful, self.certain) {
            (_, [Some(point), Some(comma)]) => Some((point.max(comma), MIXED)),
            ([_, Some(comma)], [_, None]) => Some((comma, GROUPED)),
            ([Some(point), _], [None, Some(_)]) => Some((point, GROUPED)),
            // Semicolons are the sign of a locale in which the point groups thousands.
            ([Some(point), _], [None, None]) if delimiter == b';' => Some((point, GROUPED)),
            _ => None,
        }
    }
}
