//! Finds out how to build and run a submission for which nobody has given a command.
//!
//! Where two ways look alike it gives up with the reason, since a wrong guess would be a wrong mark.

mod java;
mod native;
mod script;
mod sources;

use std::path::Path;

pub use native::{Executables, PROGRAM};
use sources::{SourceFile, Sources};

/// Where builds put what they make.
const OUTPUT_FOLDER: &str = "c0grade-build";

pub struct Recipe {
    /// Such as `Java` or `CMake`.
    pub kind: &'static str,
    /// The programs that must be installed.
    pub tools: Vec<&'static str>,
    pub build: Option<String>,
    /// `None` if it is whichever program the build makes.
    pub command: Option<String>,
}

/// Its names in Beihang's `config.json`, the endings of its files, and how its recipe is found.
type Language =
    (&'static [&'static str], &'static [&'static str], fn(&Sources) -> Result<Recipe, String>);

const LANGUAGES: [Language; 5] = [
    (&["java"], &["java"], java::find),
    (&["c", "cpp", "c++"], native::ENDINGS, native::find),
    (&["rust"], &["rs"], native::find_cargo),
    (&["python"], &["py"], script::find_python),
    (&["javascript", "node"], script::NODE_ENDINGS, script::find_node),
];

/// `stems` are the likely names of the file at which the program starts, the likeliest first.
pub fn find(home: &Path, stems: &[&str]) -> Result<Recipe, String> {
    let (sources, declared) = (Sources::read(home, stems), declared_language(home));
    let size = |endings| sources.ending_in(endings).map(|file| file.text.len() + 1).sum::<usize>();
    let is_declared = |names: &[&str]| declared.as_deref().is_some_and(|it| names.contains(&it));
    // Beside a compiler there are often tests in C, and scripts that run them.
    let has_entry = |endings| sources.ending_in(endings).any(|file| sources.is_likely_entry(file));
    let present = LANGUAGES.iter().filter(|it| size(it.1) > 0);
    let Some(largest) = present.clone().map(|it| size(it.1)).max() else {
        return Err("it has no source in Java, C, C++, Rust, Python or JavaScript".to_owned());
    };
    let rank = |it: &&Language| {
        (is_declared(it.0), has_entry(it.1) && 10 * size(it.1) > largest, size(it.1))
    };
    present.max_by_key(rank).expect("one has a size").2(&sources)
}

fn declared_language(home: &Path) -> Option<String> {
    let config = crate::exam::course::config_in(home)?;
    ["programming language", "programmingLanguage"]
        .into_iter()
        .find_map(|key| Some(config[key].as_str()?.to_lowercase()))
}

pub fn is_source(path: &Path) -> bool {
    path.extension()
        .is_some_and(|own| LANGUAGES.iter().flat_map(|it| it.1).any(|ending| own == *ending))
}

pub fn is_installed(tool: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path)
        .any(|it| it.join(format!("{tool}{}", std::env::consts::EXE_SUFFIX)).is_file())
}

/// The file at which the program starts, among those that could be it.
fn entry<'a>(
    sources: &Sources,
    candidates: Vec<&'a SourceFile>,
    what: &str,
) -> Result<&'a SourceFile, String> {
    let rank =
        |file: &SourceFile| (sources.likelihood(file.stem()), file.path.matches('/').count());
    let best =
        candidates.iter().map(|file| rank(file)).min().ok_or(format!("no file has {what}"))?;
    let is_named = best.0 < usize::MAX;
    match candidates.into_iter().filter(|file| !is_named || rank(file) == best).collect::<Vec<_>>()
        [..]
    {
        [only] => Ok(only),
        ref several => {
            let names: Vec<_> = several.iter().map(|file| file.path.as_str()).collect();
            Err(format!("it is not clear where the program starts: {}", names.join(" or ")))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const JAVA_MAIN: &str = "package a.b;\nclass X { public static void main(String[] a) {} }";
    const C_MAIN: &str = "int main() { }";

    fn found(files: &[(&str, &str)]) -> String {
        let home = tempfile::tempdir().unwrap();
        for (name, text) in files {
            std::fs::create_dir_all(home.path().join(name).parent().unwrap()).unwrap();
            std::fs::write(home.path().join(name), text).unwrap();
        }
        let describe = |it: Recipe| {
            format!("{}; {}", it.build.unwrap_or_default(), it.command.unwrap_or_default())
        };
        find(home.path(), &["my_parser", "compiler", "main"]).map_or_else(|why| why, describe)
    }

    #[test]
    fn java_starts_at_the_compiler_and_leaves_tests_out() {
        let files = [
            ("src/a/b/Compiler.java", JAVA_MAIN),
            ("src/a/b/Try.java", JAVA_MAIN),
            ("src/my util/List.java", ""),
            ("src/my util/ListTest.java", "import org.junit.Test;"),
            ("tests/big.c", &C_MAIN.repeat(99)),
        ];
        assert_eq!(
            found(&files),
            "javac -encoding UTF-8 -d c0grade-build src/a/b/*.java 'src/my util/List.java'; java -cp c0grade-build a.b.Compiler"
        );
    }

    #[test]
    fn cpp_is_compiled_without_other_mains_and_included_files() {
        let files = [
            ("main.cpp", "#include \"parts/lexer.cpp\"\nint main() {}"),
            ("parts/lexer.cpp", ""),
            ("parts/tree.cpp", "// int main() {}"),
            ("parts/tree.h", ""),
            ("try.c", C_MAIN),
            ("cmake-build-debug/Id.cpp", C_MAIN),
        ];
        assert!(
            found(&files).ends_with(
                " -iquote parts -o c0grade-program main.cpp parts/tree.cpp -lm; ./c0grade-program"
            ),
            "{}",
            found(&files)
        );
    }

    #[test]
    fn a_script_is_found_by_its_name_or_its_guard() {
        assert_eq!(found(&[("my_lexer.py", ""), ("my_parser.py", "")]), "; python3 my_parser.py");
        assert_eq!(
            found(&[("go.py", "if __name__ == '__main__': pass"), ("lexer.py", "")]),
            "; python3 go.py"
        );
        assert_eq!(
            found(&[("package.json", r#"{"main": "b.js"}"#), ("a.js", ""), ("b.js", "")]),
            "; node b.js"
        );
    }

    #[test]
    fn it_does_not_guess() {
        assert_eq!(
            found(&[("a.c", C_MAIN), ("b.c", C_MAIN)]),
            "it is not clear where the program starts: a.c or b.c"
        );
        assert!(found(&[("report.txt", "")]).starts_with("it has no source"));
    }

    #[test]
    fn the_courses_config_names_the_language() {
        let files = [
            ("config.json", r#"{"programmingLanguage": "Java"}"#),
            ("X.java", JAVA_MAIN),
            ("main.py", &"#".repeat(9999)),
        ];
        assert!(found(&files).starts_with("javac"));
    }
}
