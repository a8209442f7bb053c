//! The command, run as a user runs it.

mod budgets;
mod covers;
mod documented;
mod files;
mod frontier;
mod golden;
mod matching;
mod outputs;
mod proofs;
mod sets;
mod verify;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// A folder of files in which the command runs.
struct Folder(TempDir);

struct Ended {
    code: i32,
    out: String,
    err: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn copy_in(&self, from: &Path, name: &str) {
        fs::create_dir_all(self.path(name)).unwrap();
        for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), self.path(name).join(entry.file_name())).unwrap();
        }
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_partcover"));
        command.args(shlex::split(arguments).unwrap()).current_dir(self.0.path());
        command
    }

    fn run(&self, arguments: &str) -> Ended {
        let output = self.command(arguments).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ended { code: output.status.code().unwrap(), out, err }
    }

    /// Solves, leaves answer.json and proof.bin, and has them verified.
    #[track_caller]
    fn solve(&self, command: &str, input: &str) -> Value {
        self.run(&format!("{command} {input} --output answer.json --certificate proof.bin")).succeeds();
        self.run(&format!("verify answer.json {input} --certificate proof.bin")).succeeds();
        serde_json::from_str(&self.read("answer.json")).unwrap()
    }
}

impl Ended {
    #[track_caller]
    fn succeeds(self) -> String {
        assert_eq!(self.code, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    fn fails(&self, code: i32, message: &str) {
        assert!(
            self.code == code && self.err.contains(message),
            "wanted {code} {message:?}, got {} {}",
            self.code,
            self.err
        );
    }
}

/// a -1- b -2- c -3- d -4- e, as input for each of the three problems.
fn path() -> Folder {
    Folder::with(&[
        ("edges.csv", "source,target,profit,group\na,b,1,north\nb,c,2,north\nc,d,3,south\nd,e,4,south\n"),
        ("costs.csv", "id,cost\na,5\nb,4\nc,6\nd,3\ne,5\n"),
        ("links.csv", "source,target,cost\na,b,1\nb,c,2\nc,d,3\nd,e,4\n"),
        ("towns.csv", "id,group\na,north\nb,north\nc,north\nd,south\ne,south\n"),
        ("pairs.csv", "source,target,weight\na,b,1\nb,c,2\nc,d,3\nd,e,4\n"),
    ])
}

fn workspace_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The indices of an answer's edges.
fn indices(answer: &Value) -> Vec<u64> {
    answer["edges"].as_array().unwrap().iter().map(|edge| edge["index"].as_u64().unwrap()).collect()
}
