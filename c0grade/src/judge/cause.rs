//! Looks for the cause of wrong code: by watching it run, and by setting its run beside the reference's.

use std::collections::{HashMap, HashSet};

use c0artifacts::quads::{self, interpret};
use c0core::history::{History, Place, Role, shown};

use crate::exam::Behaviour;
use crate::exam::execute::{Code, place_of};

/// How much of a run is watched, and how much is recorded.
const WATCHED_STEPS: u64 = 20_000_000;
const RECORDED_STEPS: u64 = 300_000;
/// So many steps are shown that made a value, and so many that chose the way to it.
const MAKERS: usize = 10;
const CHOICES: usize = 3;

/// What both runs must do alike, whatever their code looks like.
struct Event {
    what: Happening,
    step: usize,
    printed: u32,
}

#[derive(PartialEq)]
enum Happening {
    Call(String),
    Store(String, f64),
}

/// Lines of feedback, or none. An optimiser may well move calls and stores, so there only the output is compared.
pub fn explain(
    code: &Code,
    reference: Option<&quads::Program>,
    expected: &Behaviour,
    is_optimised: bool,
) -> String {
    let (input, budget) = (expected.input.as_bytes(), expected.budget);
    let options = interpret::Options {
        max_steps: RECORDED_STEPS.min(budget.steps),
        max_output_bytes: budget.output_bytes,
        forbid_unset_elements: budget.strict,
    };
    let (yours, noun) = match code {
        Code::Quads(program) => (interpret::record(program, input, options), "quadruples"),
        Code::Assembly { program, text, .. } => {
            let limits =
                |steps: u64| c0sim::Limits { steps: steps.min(budget.steps), ..budget.limits() };
            let watched = c0sim::watch(
                program,
                text,
                &mut { input },
                &mut std::io::sink(),
                limits(WATCHED_STEPS),
            );
            if let Some(finding) = watched.finding(program, text) {
                return format!(
                    "the likely cause: {}\n{}",
                    finding.message,
                    place_of(finding.clone(), text)
                );
            }
            (c0sim::record(program, text, input, limits(RECORDED_STEPS * 4)), "assembly")
        }
    };
    let Some(last) = yours.steps.len().checked_sub(1) else { return String::new() };
    let right = reference
        .map(|it| {
            interpret::record(
                it,
                input,
                interpret::Options { forbid_unset_elements: false, ..options },
            )
        })
        .unwrap_or_default();
    let wanted: Vec<u8> = expected.output.chars().map(|it| it as u8).collect();
    let agreed = yours.output.iter().zip(&wanted).take_while(|(left, right)| left == right).count();
    let (step, what) = match first_difference(&yours, &right, agreed).filter(|_| !is_optimised) {
        Some(difference) => difference,
        None if agreed < yours.output.len() => {
            (yours.printer_of(agreed), "it prints something else".to_owned())
        }
        // What was recorded is right, so the fault comes later.
        None if yours.steps.len() as u64 >= RECORDED_STEPS * 9 / 10
            && right.output.len() < wanted.len() =>
        {
            return String::new();
        }
        None => (last, format!("it has {}", yours.ending.split(':').next().unwrap_or_default())),
    };
    let known = known_values(&right, agreed);
    let mut steps = yours.makers(step, MAKERS, &|value| known.contains(&value.to_bits()));
    let choices = yours.choices(step, CHOICES);
    // What a choice was made on may be where it went wrong.
    steps.extend(
        choices
            .iter()
            .rev()
            .take(1)
            .flat_map(|&it| yours.makers(it, CHOICES, &|value| known.contains(&value.to_bits()))),
    );
    steps.extend(choices);
    steps.sort();
    steps.dedup();
    let lines: String = steps
        .into_iter()
        .map(|it| yours.describe(it).chars().take(160).collect::<String>() + "\n")
        .collect();
    let calls: Vec<_> = yours
        .calls_at(step)
        .take(6)
        .filter(|&time| time == step || !yours.frame_at(time).function.contains(' '))
        .map(|time| format!("`{}`", crate::compare::shorten(&yours.frame_at(time).function)))
        .collect();
    format!(
        "your run first parts from the reference's in {}, where {what}\nthese lines of your {noun} led there:\n{lines}",
        calls.join(" from ")
    )
}

/// The first call or store in which the runs differ, if that comes before the output does.
fn first_difference(yours: &History, right: &History, agreed: usize) -> Option<(usize, String)> {
    let names = |history: &'_ History| -> HashSet<String> {
        let functions = history.frames.iter().skip(1).map(|frame| &frame.function);
        functions.chain(history.globals.iter().map(|global| &global.name)).cloned().collect()
    };
    // Your name for each of the reference's, where there is just one.
    let own = names(yours);
    let twin = |name: String| {
        let fitting: Vec<_> = own
            .iter()
            .filter(|it| stands_for(it, name.split('.').next().unwrap_or(&name)))
            .collect();
        (fitting.len() == 1 && name != "main").then(|| (fitting[0].clone(), name))
    };
    let twins: HashMap<String, String> = names(right).into_iter().filter_map(twin).collect();
    let same = twins.values().map(|name| (name.clone(), name.clone())).collect();
    let (found, wanted) = (events(yours, &twins), events(right, &same));
    let (position, _) = (0..)
        .zip(found.iter().map(Some).chain([None]).zip(&wanted))
        .find(|(_, (found, wanted))| found.is_none_or(|it| it.what != wanted.what))?;
    let (found, wanted) = (found.get(position), &wanted[position]);
    let words = |event: &Event| match &event.what {
        Happening::Call(name) => format!("calls `{name}`"),
        Happening::Store(name, value) => format!("stores {} into `{name}`", shown(*value)),
    };
    let found = found.filter(|it| it.printed as usize <= agreed && it.printed == wanted.printed)?;
    Some((found.step, format!("it {}, and the reference {}", words(found), words(wanted))))
}

/// As `f_sum`, `user_sum` and `sum.3` do for `sum`.
fn stands_for(own: &str, name: &str) -> bool {
    let own = own.split('.').next().unwrap_or(own);
    own == name
        || own.strip_suffix(name).is_some_and(|prefix| {
            prefix.ends_with('_') && !prefix[..prefix.len() - 1].contains('_')
        }) && !own.starts_with('$')
}

/// Those with one of these names, by the names that they map to.
fn events(history: &History, names: &HashMap<String, String>) -> Vec<Event> {
    let call = |frame: &c0core::history::Frame| {
        Some((frame.call? as usize, Happening::Call(names.get(&frame.function)?.clone())))
    };
    let mut events: Vec<_> = history.frames.iter().filter_map(call).collect();
    let (mut values, mut owners): (HashMap<Place, f64>, HashMap<Place, Option<&String>>) =
        (history.initial.iter().copied().collect(), HashMap::new());
    for step in 0..history.steps.len() {
        let stores = history
            .accesses_of(step)
            .iter()
            .filter(|it| it.role == Role::Write && it.place.0 < Place::LOCAL);
        let mut owner = |place| {
            *owners.entry(place).or_insert_with(|| names.get(&history.global_of(place)?.0.name))
        };
        // A store that changes nothing may be only the clearing of memory at the start.
        if let Some((store, name)) = stores.filter_map(|it| Some((it, owner(it.place)?))).next()
            && values.insert(store.place, store.value).unwrap_or(0.0) != store.value
            && store.value.fract() == 0.0
        {
            events.push((step, Happening::Store(name.clone(), store.value)));
        }
    }
    events.sort_by_key(|event| event.0);
    events
        .into_iter()
        .map(|(step, what)| Event { what, step, printed: history.steps[step].printed })
        .collect()
}

/// The values that the reference has had in hand by the time that it prints past `offset`.
fn known_values(right: &History, offset: usize) -> HashSet<u64> {
    let end = right
        .steps
        .get(right.printer_of(offset) + 1)
        .map_or(right.accesses.len(), |step| step.first_access as usize);
    let constants = right
        .listing
        .iter()
        .flat_map(|line| line.text.split([',', ' ', ')']))
        .filter_map(|word| word.parse::<i32>().ok());
    right.accesses[..end]
        .iter()
        .map(|it| it.value)
        .chain(constants.map(f64::from))
        .map(f64::to_bits)
        .collect()
}
