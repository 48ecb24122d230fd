//! The debugger's commands. Each only moves through a recorded run, or looks something up in it.

use c0core::history::{History, Place, Role, shown};

use super::expression::Scope;

const HELP: &str = "\
break LINE|LABEL, watch WHAT   stop at a line of the listing, a label or a function; stop when WHAT changes
delete                         forget all of those
step [N], next [N], finish     one line on; the same over calls; to the end of this call
continue, run                  on to the next stop; the same from the start
reverse-step, reverse-next, reverse-finish, reverse-continue
print WHAT, x/N ADDRESS        a value; N words of memory
who WHAT                       the line that last wrote it
why                            the lines that made the values which the next line reads
backtrace, list, info registers|locals|output, quit
WHAT is $t0, n, a[i], 8($sp), *$a0 or 0x10010000. An empty line repeats. The short forms are gdb's.
";
const SHORT_FORMS: &str = "b=break d=delete s=step si=step stepi=step n=next ni=next nexti=next fin=finish c=continue r=run \
    rs=reverse-step reverse-stepi=reverse-step rn=reverse-next rc=reverse-continue p=print bt=backtrace where=backtrace l=list i=info h=help q=quit exit=quit";

pub struct Session<'a> {
    history: &'a History,
    time: usize,
    /// Lines of the listing, from 0.
    breaks: Vec<u32>,
    watches: Vec<(String, Place)>,
    last_command: String,
}

impl<'a> Session<'a> {
    pub fn new(history: &'a History) -> Self {
        Session {
            history,
            time: 0,
            breaks: Vec::new(),
            watches: Vec::new(),
            last_command: String::new(),
        }
    }

    /// The answer to a line, or `None` to quit.
    pub fn obey(&mut self, line: &str) -> Option<String> {
        if !line.trim().is_empty() {
            self.last_command = line.trim().to_owned();
        }
        let line = self.last_command.clone();
        let (word, rest) = line.split_at(line.find([' ', '/']).unwrap_or(line.len()));
        let long = SHORT_FORMS
            .split_whitespace()
            .find_map(|pair| pair.strip_prefix(word)?.strip_prefix('='))
            .unwrap_or(word);
        (long != "quit").then(|| self.command(long, rest.trim()).unwrap_or_else(|why| why + "\n"))
    }

    fn command(&mut self, word: &str, rest: &str) -> Result<String, String> {
        let (history, scope) = (self.history, Scope { history: self.history, time: self.time });
        let lines = |steps: Vec<usize>| {
            steps.into_iter().map(|step| history.describe(step) + "\n").collect()
        };
        Ok(match word {
            "" | "help" => HELP.to_owned(),
            "break" => self.add_break(rest)?,
            "watch" => {
                self.watches.push((rest.to_owned(), scope.place(rest)?));
                format!("watching {rest}\n")
            }
            "delete" => {
                (self.breaks, self.watches) = Default::default();
                String::new()
            }
            "print" => scope.print(rest)?,
            "x" => {
                let (count, what) =
                    rest.strip_prefix('/').and_then(|it| it.split_once(' ')).unwrap_or(("", rest));
                let count =
                    count.trim_end_matches(char::is_alphabetic).parse().unwrap_or(1_u32).min(256);
                let start = scope.address(what)?;
                let word = |address: u32| {
                    format!("{address:#010x}  {}\n", scope.value_text(Place::memory(address)))
                };
                (0..count).map(|it| word(start.wrapping_add(4 * it))).collect()
            }
            "who" => match history.last_write(scope.place(rest)?, self.time) {
                Some((step, _)) => format!(
                    "{} step{} ago, in {}:\n{}\n",
                    self.time - step,
                    if self.time - step == 1 { "" } else { "s" },
                    history.frame_at(step).function,
                    history.describe(step)
                ),
                None => format!("nothing has written {rest} yet\n"),
            },
            "why" => lines(history.makers(self.time.min(history.steps.len() - 1), 10, &|_| false)),
            "backtrace" => {
                let calls = history
                    .calls_at(self.time)
                    .map(|time| (history.step_at(time).line, &history.frame_at(time).function));
                let describe = |(line, function): &(u32, &String)| {
                    format!("{function}, at {}", self.place_text(*line))
                };
                c0core::diagnostic::call_stack(&calls.collect::<Vec<_>>(), describe)
                    .into_iter()
                    .map(|it| it + "\n")
                    .collect()
            }
            "list" => {
                let here = history.step_at(self.time).line as usize;
                let middle = rest.parse().map_or(here, |line: usize| line.saturating_sub(1));
                let shown =
                    history.listing.iter().enumerate().skip(middle.saturating_sub(5)).take(11);
                shown
                    .map(|(at, line)| {
                        format!(
                            "{}{:>4}  {}\n",
                            if at == here { '>' } else { ' ' },
                            at + 1,
                            line.text
                        )
                    })
                    .collect()
            }
            "info" if rest.starts_with('o') => {
                String::from_utf8_lossy(history.output_at(self.time)).trim_end().to_owned() + "\n"
            }
            "info" => {
                let is_set = |place| history.last_write(place, self.time).is_some();
                let registers = history
                    .globals
                    .iter()
                    .filter(|it| it.name.starts_with('$') && is_set(it.place))
                    .cloned();
                let locals =
                    history.locals_at(self.time).filter(|it| !it.is_temporary || is_set(it.place));
                registers.chain(locals).filter_map(|it| scope.print(&it.name).ok()).collect()
            }
            _ => self.travel(word, rest)?,
        })
    }

    fn add_break(&mut self, what: &str) -> Result<String, String> {
        let listing = &self.history.listing;
        let names = |text: &str| {
            let label = text.trim().split_once(':').map(|it| it.0);
            let function =
                text.strip_prefix("function ").and_then(|it| it.split([' ', '(']).nth(1));
            label
                .or(function)
                .or(text.strip_prefix("# function "))
                .is_some_and(|it| it == what || it.split('.').next() == Some(what))
        };
        let start = what
            .parse::<usize>()
            .ok()
            .map(|line| line.saturating_sub(1))
            .or_else(|| listing.iter().position(|it| names(&it.text)));
        let line = start
            .and_then(|start| (start..listing.len()).find(|&it| listing[it].is_code))
            .ok_or(format!("there is no code at `{what}`"))?;
        self.breaks.push(line as u32);
        Ok(format!("will stop at {}\n", self.place_text(line as u32)))
    }

    /// The commands that move.
    fn travel(&mut self, word: &str, rest: &str) -> Result<String, String> {
        let (is_back, way) = word.strip_prefix("reverse-").map_or((false, word), |way| (true, way));
        if !["step", "next", "finish", "continue", "run"].contains(&way) {
            return Err(format!("there is no command `{word}`; `help` lists them"));
        }
        let count = if rest.is_empty() {
            1
        } else {
            rest.parse().map_err(|_| format!("`{rest}` is no count"))?
        };
        self.time = if way == "run" { 0 } else { self.time };
        let (start, mut remark) = (self.time, None);
        for _ in 0..count.min(self.history.steps.len()) {
            let depth = self.history.frame_at(self.time).depth;
            remark = self.go(is_back, &|now| match way {
                "step" => true,
                "next" => now <= depth,
                "finish" => now < depth,
                _ => false,
            });
            if remark.is_some() {
                break;
            }
        }
        let printed = self
            .history
            .output_at(self.time)
            .get(self.history.output_at(start).len()..)
            .unwrap_or_default();
        let printed = String::from_utf8_lossy(printed);
        let line_end = if printed.is_empty() || printed.ends_with('\n') { "" } else { "\n" };
        Ok(format!("{printed}{line_end}{}{}", remark.unwrap_or_default(), self.position()))
    }

    /// Moves until it `has_arrived` at some depth of calls. Says why if it stops before.
    fn go(&mut self, is_back: bool, has_arrived: &dyn Fn(u32) -> bool) -> Option<String> {
        let history = self.history;
        loop {
            let step = match is_back {
                true if self.time == 0 => return Some("this is the start of the run\n".to_owned()),
                false if self.time == history.steps.len() => return Some(String::new()),
                true => self.time - 1,
                false => self.time,
            };
            self.time = if is_back { step } else { step + 1 };
            for write in history.accesses_of(step).iter().filter(|it| it.role == Role::Write) {
                if let Some((name, _)) = self.watches.iter().find(|watch| watch.1 == write.place)
                    && history.value(write.place, step) != Some(write.value)
                {
                    let old = Scope { history, time: step }.value_text(write.place);
                    return Some(format!(
                        "{name} changes from {old} to {} at line {}\n",
                        shown(write.value),
                        history.steps[step].line + 1
                    ));
                }
            }
            if self.time < history.steps.len() && has_arrived(history.frame_at(self.time).depth) {
                return None;
            } else if history
                .steps
                .get(self.time)
                .is_some_and(|step| self.breaks.contains(&step.line))
            {
                return Some(String::new());
            }
        }
    }

    /// The line that is next.
    pub fn position(&self) -> String {
        let (history, line) = (self.history, self.history.step_at(self.time).line);
        let ending = if self.time == history.steps.len() {
            format!("the program has {}; its last step was ", history.ending)
        } else {
            String::new()
        };
        let text = history.line_at(self.time).text.trim();
        format!(
            "{ending}in {}, at {}:  {text}\n",
            history.frame_at(self.time).function,
            self.place_text(line)
        )
    }

    fn place_text(&self, line: u32) -> String {
        match self.history.listing[line as usize].source_line {
            0 => format!("line {}", line + 1),
            source => format!("line {} (source line {source})", line + 1),
        }
    }
}
