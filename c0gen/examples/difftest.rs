//! The program behind `scripts/difftest`: runs the differential test over a range of seeds.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use c0core::cli::{Failure, write_file};
use c0core::{Lang, census, limits};
use c0gen::Options;
use c0gen::difftest::{self, LEVELS, Pipeline, RIGOR};

/// One program takes milliseconds, and reducing it seconds.
const PATIENCE: Duration = Duration::from_secs(600);
const PROGRESS_INTERVAL: u64 = 500;
const WATCH_INTERVAL: Duration = Duration::from_millis(50);

/// Compares the interpreter with -O0, -O1, -O2 and a random order of passes, on random programs
#[derive(clap::Parser)]
#[command(
    name = "difftest",
    after_help = "Example: scripts/difftest --first 1000 --count 500 --lang c1,ql"
)]
struct Args {
    /// The first seed
    #[arg(long, default_value_t = 0)]
    first: u64,
    /// How many programs to test
    #[arg(long, default_value_t = 20_000)]
    count: u64,
    /// The languages to take in turn
    #[arg(long, value_delimiter = ',', default_values_t = Lang::BUILT_IN.to_vec())]
    lang: Vec<Lang>,
    /// Draw a definition of a language for each seed
    #[arg(long, conflicts_with = "lang")]
    definitions: bool,
    /// The length of every program [default: from 40 to 300 lines, by seed]
    #[arg(long)]
    lines: Option<usize>,
    /// How many programs to test at once [default: one for each core]
    #[arg(long)]
    jobs: Option<std::num::NonZeroUsize>,
    /// Stop after this many failures
    #[arg(long, default_value_t = 10)]
    max_failures: u64,
    /// The folder for the reduced programs
    #[arg(long, default_value = "target/difftest")]
    out: PathBuf,
}

/// What a worker is testing, and since when.
type Activity = Mutex<Option<(Options, Instant)>>;

struct Run {
    args: Args,
    started: AtomicU64,
    passed: AtomicU64,
    failed: AtomicU64,
    rewrites: Mutex<BTreeMap<&'static str, Firings>>,
}

/// How often one rewrite has fired.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Firings {
    programs: u64,
    times: u64,
}

fn main() -> ExitCode {
    c0core::cli::main(|args: Args| {
        // A stage's panic is reported as a difference.
        std::panic::set_hook(Box::new(|_| {}));
        let jobs = args.jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from);
        let activities: Vec<Activity> = (0..jobs).map(|_| Mutex::new(None)).collect();
        let (started, passed, failed, rewrites) = Default::default();
        let run = Run { args, started, passed, failed, rewrites };
        std::thread::scope(|scope| {
            let run = &run;
            let start =
                |activity| scope.spawn(move || limits::with_deep_stack(|| run.work(activity)));
            let workers: Vec<_> = activities.iter().map(start).collect();
            while !workers.iter().all(|worker| worker.is_finished()) {
                std::thread::sleep(WATCH_INTERVAL);
                activities.iter().for_each(exit_if_stuck);
            }
            let crashed = workers.into_iter().filter_map(|worker| worker.join().err()).count();
            run.failed.fetch_add(crashed as u64, Relaxed);
        });
        for (options, _) in activities.iter().filter_map(|activity| *activity.lock().unwrap()) {
            println!("{}\n  the generator or the reducer panics", options.command_with(RIGOR));
        }
        print_rewrites(run.rewrites.into_inner().unwrap());
        let (passed, failed) = (run.passed.into_inner(), run.failed.into_inner());
        println!("difftest: {passed} passed, {failed} failed");
        if failed == 0 { Ok(()) } else { Err(Failure::Rejected) }
    })
}

/// The rarest come last, where they are seen.
fn print_rewrites(rewrites: BTreeMap<&str, Firings>) {
    let mut rows: Vec<_> = rewrites.into_iter().collect();
    rows.sort_by_key(|&(_, firings)| std::cmp::Reverse(firings));
    println!("programs      times  rewrite");
    for (name, Firings { programs, times }) in rows {
        println!("{programs:8} {times:10}  {name}");
    }
}

/// A thread cannot be stopped, so a stage that hangs ends the whole run.
fn exit_if_stuck(activity: &Activity) {
    if let Some((options, since)) = *activity.lock().unwrap()
        && since.elapsed() > PATIENCE
    {
        println!("{}\n  a stage hangs", options.command_with(RIGOR));
        std::process::exit(1);
    }
}

impl Run {
    fn work(&self, activity: &Activity) {
        while self.failed.load(Relaxed) < self.args.max_failures {
            let number = self.started.fetch_add(1, Relaxed);
            if number >= self.args.count {
                break;
            }
            let seed = self.args.first.wrapping_add(number);
            let mut options = match self.args.definitions {
                true => difftest::case_of_any_language(seed),
                false => difftest::case(seed, &self.args.lang),
            };
            options.lines = self.args.lines.unwrap_or(options.lines);
            *activity.lock().unwrap() = Some((options, Instant::now()));
            let tally = if self.passes(&options) { &self.passed } else { &self.failed };
            tally.fetch_add(1, Relaxed);
            if (number + 1).is_multiple_of(PROGRESS_INTERVAL) {
                eprintln!("{} of {}", number + 1, self.args.count);
            }
        }
        *activity.lock().unwrap() = None;
    }

    fn passes(&self, options: &Options) -> bool {
        let (text, dialect, input) =
            (options.generate_with(RIGOR), options.dialect, options.input());
        let order = difftest::random_order(options.seed);
        let standard = LEVELS.map(|level| (level, c0opt::passes_of(level)));
        let pipelines = [&standard[..], &[(2, &order)]].concat();
        let compare = |text: &str, pipelines: &[Pipeline]| {
            difftest::compare_pipelines(text, dialect, input.as_bytes(), pipelines)
        };
        let found = compare(&text, &pipelines);
        self.note_rewrites(census::take());
        let Some((at, difference)) = found else { return true };

        let again = |text: &str| compare(text, &pipelines[at..=at]).map(|(_, again)| again);
        let still_fails =
            |text: &str| again(text).is_some_and(|it| it.culprit == difference.culprit);
        let text = c0gen::reduce_with(RIGOR, &text, dialect, input.as_bytes(), still_fails)
            .unwrap_or(text);
        let mut verdict = again(&text).unwrap_or(difference).to_string();
        // What the reducer has tried does not count.
        census::take();
        if at == standard.len() {
            let names: Vec<&str> = order.iter().map(|pass| pass.name).collect();
            verdict += &format!("\n  with --passes {}", names.join(","));
        }
        let ending = dialect.lang().file_endings()[0];
        let path = self.args.out.join(format!("{}-{}.{ending}", dialect.lang(), options.seed));
        let saved = std::fs::create_dir_all(&self.args.out)
            .and_then(|()| write_file(&path, text.as_bytes()));
        let place = match saved {
            Ok(()) => format!("{} lines in {}", text.lines().count(), path.display()),
            Err(error) => format!("cannot write {}: {error}", path.display()),
        };
        println!("{}\n  {verdict}\n  {place}", options.command_with(RIGOR));
        false
    }

    fn note_rewrites(&self, counts: census::Counts) {
        let mut rewrites = self.rewrites.lock().unwrap();
        for (name, times) in counts {
            let firings = rewrites.entry(name).or_default();
            firings.programs += u64::from(times > 0);
            firings.times += times;
        }
    }
}
