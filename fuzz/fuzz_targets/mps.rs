//! Free and fixed MPS. What is read can be written, and read again.

#![no_main]

use arcwise_lp_core::{Model, MpsFormat};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(model) = Model::from_mps(&String::from_utf8_lossy(bytes)) else { return };
    let mut written = Vec::new();
    if model.write_mps(&mut written, MpsFormat::Free).is_ok() {
        let text = String::from_utf8(written).unwrap();
        Model::from_mps(&text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    }
});
