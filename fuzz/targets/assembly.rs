#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| c0fuzz::deeply(c0fuzz::assembly, bytes));
