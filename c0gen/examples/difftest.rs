//! The program behind `scripts/difftest`: runs the differential test over a range of seeds.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use c0core::cli::{Failure, write_file};
use c0core::{Lang, limits};
use c0gen::Options;
use c0gen::difftest::{self, LEVELS, RIGOR};

/// One program takes milliseconds, and reducing it seconds.
const PATIENCE: Duration = Duration::from_secs(600);
const PROGRESS_INTERVAL: u64 = 500;
const WATCH_INTERVAL: Duration = Duration::from_millis(50);

/// Compares the interpreter with -O0, -O1 and -O2 on c0sim, on random programs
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
    #[arg(long, value_delimiter = ',', default_values_t = Lang::ALL)]
    lang: Vec<Lang>,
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
}

fn main() -> ExitCode {
    c0core::cli::main(|args: Args| {
        // A stage's panic is reported as a difference.
        std::panic::set_hook(Box::new(|_| {}));
        let jobs = args.jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from);
        let activities: Vec<Activity> = (0..jobs).map(|_| Mutex::new(None)).collect();
        let run = Run { args, started: 0.into(), passed: 0.into(), failed: 0.into() };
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
        let (passed, failed) = (run.passed.into_inner(), run.failed.into_inner());
        println!("difftest: {passed} passed, {failed} failed");
        if failed == 0 { Ok(()) } else { Err(Failure::Rejected) }
    })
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
            let mut options = difftest::case(self.args.first.wrapping_add(number), &self.args.lang);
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
        let compare = |text: &str| difftest::compare(text, dialect, input.as_bytes(), &LEVELS);
        let Some(difference) = compare(&text) else { return true };
        let text = difftest::reduce(&text, dialect, input.as_bytes(), &difference).unwrap_or(text);
        let ending = dialect.lang().file_endings()[0];
        let path = self.args.out.join(format!("{dialect}-{}.{ending}", options.seed));
        let saved = std::fs::create_dir_all(&self.args.out)
            .and_then(|()| write_file(&path, text.as_bytes()));
        let place = match saved {
            Ok(()) => format!("{} lines in {}", text.lines().count(), path.display()),
            Err(error) => format!("cannot write {}: {error}", path.display()),
        };
        println!(
            "{}\n  {}\n  {place}",
            options.command_with(RIGOR),
            compare(&text).unwrap_or(difference)
        );
        false
    }
}
