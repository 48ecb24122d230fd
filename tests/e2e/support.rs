//! Runs shell commands in a scratch folder, with the built tools on `PATH`.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub fn project_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn tools_folder() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_c0")).parent().unwrap()
}

/// Whether the outside tools that a test needs are installed. In CI they must be.
pub fn have(tools: &[&str]) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let missing = tools
        .iter()
        .find(|tool| !std::env::split_paths(&path).any(|folder| folder.join(tool).is_file()));
    if let Some(tool) = missing {
        assert!(std::env::var_os("CI").is_none(), "{tool} is not installed");
        eprintln!("skipped: {tool} is not installed");
    }
    missing.is_none()
}

pub struct Scratch(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn new() -> Self {
        Scratch(tempfile::tempdir().unwrap())
    }

    /// A scratch folder that holds a copy of `examples/`.
    pub fn with_examples() -> Self {
        let scratch = Scratch::new();
        scratch.ok("cp -R \"$PROJECT/examples\" .");
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    /// Makes `./python`. A version manager's `python3` is a script that takes longer than a stage.
    pub fn link_python(&self) {
        self.ok("ln -s \"$(python3 -c 'import sys; print(sys.executable)')\" python");
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs a bash script, in which a pipe fails if any part does and `$PROJECT` is the checkout.
    pub fn run(&self, script: &str) -> Ran {
        let path =
            format!("{}:{}", tools_folder().display(), std::env::var("PATH").unwrap_or_default());
        // A tool may end before its input is written, and that must not fail the pipe.
        let feeders =
            r#"echo() { (builtin echo "$@") || :; }; printf() { (builtin printf "$@") || :; }; "#;
        let output =
            (Command::new("bash").args(["-o", "pipefail", "-c", &format!("{feeders}{script}")]))
                .current_dir(self.0.path())
                .env("PATH", path)
                .env("PROJECT", project_root())
                .env_remove("C0_LANG")
                .env_remove("C0_WITH")
                .env_remove("CLICOLOR_FORCE")
                .stdin(Stdio::null())
                .output()
                .unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran {
            status: output.status.code().unwrap_or(-1),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// Runs a script that must succeed, and gives its output.
    #[track_caller]
    pub fn ok(&self, script: &str) -> String {
        let ran = self.run(script);
        assert_eq!(ran.status, 0, "{script}\n{}{}", ran.stdout, ran.stderr);
        ran.stdout
    }
}
