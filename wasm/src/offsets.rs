//! The core counts UTF-8 bytes, and JavaScript counts UTF-16 units.

/// Converts offsets into one text. An offset past the end becomes the end.
pub(crate) struct Offsets {
    length: u32,
    /// For each byte, the units of the characters that start before it. Empty for ASCII.
    units: Vec<u32>,
}

fn units_of(byte: u8) -> u32 {
    u32::from(byte & 0xC0 != 0x80) + u32::from(byte >= 0xF0)
}

pub(crate) fn utf16_length(text: &str) -> u32 {
    text.bytes().map(units_of).sum()
}

impl Offsets {
    pub(crate) fn new(text: &str) -> Self {
        let mut units = Vec::new();
        if !text.is_ascii() {
            let mut total = 0;
            units.push(0);
            units.extend(text.bytes().map(|byte| {
                total += units_of(byte);
                total
            }));
        }
        Self { length: text.len() as u32, units }
    }

    #[inline]
    pub(crate) fn to_utf16(&self, byte: u32) -> u32 {
        let byte = byte.min(self.length);
        self.units.get(byte as usize).copied().unwrap_or(byte)
    }

    /// An offset inside a surrogate pair moves to the start of the pair.
    pub(crate) fn to_utf8(&self, unit: u32) -> u32 {
        if self.units.is_empty() {
            return unit.min(self.length);
        }
        self.units.partition_point(|before| *before <= unit) as u32 - 1
    }
}
