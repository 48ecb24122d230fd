//! Every artifact survives every form, and its JSON is what its schema describes.

use std::fmt::Debug;

use c0core::artifact::{Form, Kind, Payload, ReadError};
use c0core::{Artifact, Source};
use c0gen::difftest::RIGOR;
use c0pipe::FrontEnd;

/// Puts each artifact of some generated programs through `$check`.
macro_rules! for_each_artifact {
    ($seeds:expr, $check:expr) => {
        for options in crate::cases($seeds) {
            let (dialect, source) =
                (options.dialect, Source::new("a", options.generate_with(RIGOR)));
            let envelope = Artifact { dialect: Some(dialect), source: source.clone(), payload: () };
            let front = FrontEnd::run(&source, dialect);
            let (quads, FrontEnd { tokens, ast, tree, .. }) = (front.lower().unwrap(), front);
            let command = options.command_with(RIGOR);
            $check(envelope.clone().replace(tokens), &command);
            $check(envelope.clone().replace(ast), &command);
            $check(envelope.clone().replace(tree), &command);
            $check(envelope.clone().replace(c0artifacts::quads::flatten(quads.clone())), &command);
            $check(envelope.clone().replace(c0opt::optimize(quads.clone(), 2)), &command);
            $check(envelope.replace(quads), &command);
        }
    };
}

/// Each form that can be read gives back what writes the same bytes again. Text may leave out
/// spans, and the printed forms of quadruples rename what would clash; otherwise nothing changes.
fn survives<T: Payload + PartialEq + Debug>(artifact: Artifact<T>, command: &str) {
    for form in [Form::Bin, Form::Json, Form::Text] {
        let what = format!("{} as {form:?}, from {command}", T::KIND.noun());
        let bytes = artifact.to_bytes(form);
        let read = Artifact::<T>::read(&bytes);
        if form == Form::Text && matches!(T::KIND, Kind::Ast | Kind::Annotated) {
            assert_eq!(read.err(), Some(ReadError::TextIsForPeople(T::KIND)), "{what}");
            continue;
        }
        let read = read.expect(&what);
        assert!(read.dialect == artifact.dialect && read.to_bytes(form) == bytes, "{what}");
        if form == Form::Bin || form == Form::Json && T::KIND != Kind::Quads {
            assert!(read == artifact, "{what}");
        }
    }
}

#[test]
fn every_artifact_survives_every_form() {
    for_each_artifact!(2000..2036, survives);
}

#[test]
fn quadruples_mean_the_same_in_every_form() {
    use c0gen::reference::{MAX_STEPS, compile, run};
    for options in crate::cases(2100..2136) {
        let plain = compile(&options.generate_with(RIGOR), options.dialect).unwrap().quads;
        let input = options.input().into_bytes();
        let expected = run(&plain, &input, MAX_STEPS).0;
        for payload in
            [c0opt::optimize(plain.clone(), 2), c0artifacts::quads::flatten(plain.clone()), plain]
        {
            let artifact = Artifact { dialect: None, source: Source::default(), payload };
            for form in [Form::Json, Form::Text] {
                let read = Artifact::<c0artifacts::quads::Program>::read(&artifact.to_bytes(form))
                    .unwrap();
                let actual = run(&read.payload, &input, MAX_STEPS).0;
                assert_eq!(
                    expected.difference(&actual),
                    None,
                    "{form:?}, {}",
                    options.command_with(RIGOR)
                );
            }
        }
    }
}

/// A cut artifact is never taken for a whole one, and a damaged one never causes a panic.
fn resists_damage<T: Payload>(artifact: Artifact<T>, command: &str) {
    let mut random = fastrand::Rng::with_seed(command.len() as u64);
    for form in [Form::Bin, Form::Json] {
        let bytes = artifact.to_bytes(form);
        for _ in 0..8 {
            let place = random.usize(..bytes.trim_ascii_end().len());
            assert!(
                Artifact::<T>::read(&bytes[..place]).is_err(),
                "{form:?} cut at {place}, from {command}"
            );
            let mut damaged = bytes.clone();
            damaged[place] = random.u8(..);
            if let Ok(read) = Artifact::<T>::read(&damaged) {
                assert!(Artifact::<T>::read(&read.to_bytes(Form::Bin)).is_ok());
            }
        }
    }
}

#[test]
fn damage_is_refused_or_harmless() {
    for_each_artifact!(2200..2206, resists_damage);
}
