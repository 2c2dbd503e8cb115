//! Every reader, then every writer and scorer on what was read. The first byte chooses the options.
#![no_main]

use kakari_core::eval::{self, Mode};
use kakari_core::formats::{self, Format, Labels, ReadOptions, Reader, WriteOptions};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, mut bytes)) = data.split_first() else { return };
    let mut options = ReadOptions::default();
    options.format = Format::ALL.get(usize::from(choice % 16)).copied();
    options.labels = [Labels::Optional, Labels::Expected, Labels::AsColumn][usize::from(choice / 16 % 3)];
    options.raw = choice >= 192;
    if let Some(end) =
        bytes.iter().position(|&byte| byte == 0x1e).filter(|_| options.format == Some(Format::Brat))
    {
        (options.standoff, bytes) = (Some(bytes[end + 1..].into()), &bytes[..end]);
    }
    let streamed = stream(bytes, &options, usize::from(choice) + 1);
    let Ok(checkup) = formats::check(bytes, &options) else { return };
    let (documents, detected) = (checkup.reading.documents, checkup.reading.detected);
    if let Some(words) = streamed.ok().filter(|_| !detected.format.is_plain() && bytes.is_ascii()) {
        assert_eq!(words, documents.iter().flat_map(|document| document.tokens()).count());
    }
    let mut options = WriteOptions::new(Format::ALL[bytes.len() % Format::ALL.len()]);
    options.source = Some(detected);
    let Ok(written) = formats::write(&documents, &options) else { return };
    let mut again = ReadOptions::default();
    (again.format, again.standoff) =
        (Some(options.format), written.standoff.map(|lines| lines.as_bytes().into()));
    if let Ok(again) = formats::read(written.text.as_bytes(), &again) {
        let _ = eval::evaluate(&documents, &again.documents, Mode::Strict);
    }
});

/// The number of words, when the bytes come `step` at a time.
fn stream(bytes: &[u8], options: &ReadOptions, step: usize) -> kakari_core::Result<usize> {
    let (mut reader, mut words) = (Reader::new(options.clone())?, 0);
    for piece in bytes.chunks(step).map(Some).chain([None]) {
        match piece {
            Some(piece) => reader.push(piece),
            None => reader.finish(),
        }
        while let Some(block) = reader.next_block()? {
            words += block.read()?.documents.iter().flat_map(|document| document.tokens()).count();
        }
    }
    Ok(words)
}
