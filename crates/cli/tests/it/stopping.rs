//! Time limits, Ctrl-C and closed pipes.

use std::io::{Read, Write};
use std::process::{Child, Stdio};

use crate::support::{Folder, assert_says};

/// Starts a run that is reading from a pipe which stays open.
fn stuck_reading(folder: &Folder, flags: &str) -> Child {
    let mut command = folder.command(&format!("min-cost-flow - --output old.json {flags}"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap()
}

/// What the run printed, once it has stopped by itself with its input still open.
fn last_words(mut child: Child) -> String {
    let _open = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(5));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_time_limit_ends_a_read_and_keeps_the_old_file() {
    let folder = Folder::new();
    folder.write("old.json", "old");
    let words = last_words(stuck_reading(&folder, "--json --verify --time-limit 0.05"));
    let answer: serde_json::Value = serde_json::from_str(&words).unwrap();
    assert_eq!((&answer["status"], &answer["stage"]), (&"stopped".into(), &"reading".into()));
    assert_eq!((&answer["verified"], answer.get("objective")), (&false.into(), None));
    assert_eq!(folder.read("old.json"), "old");
}

#[cfg(unix)]
#[test]
fn an_interrupt_ends_a_read() {
    let folder = Folder::new();
    let mut child = stuck_reading(&folder, "");
    // More than a pipe holds, so once this is written the run has begun to read.
    child.stdin.as_mut().unwrap().write_all("c comment\n".repeat(50_000).as_bytes()).unwrap();
    let interrupt = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    assert_says(&last_words(child), "Stopped: interrupted while reading");
}

#[cfg(unix)]
#[test]
fn sigterm_leaves_no_draft() {
    use std::os::unix::process::ExitStatusExt;

    let folder = Folder::new();
    let shell = |line: String| std::process::Command::new("sh").args(["-c", &line]).status();
    folder.write("old.json", "old");
    // Nobody reads this pipe, so the run waits with its other file drafted.
    assert!(shell(format!("mkfifo '{}'", folder.path("pipe.csv").display())).unwrap().success());
    let before = folder.file_count();
    let mut child = folder.command("mst roads.csv -o old.json -o pipe.csv").spawn().unwrap();
    while folder.file_count() == before {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    assert!(shell(format!("kill -TERM {}", child.id())).unwrap().success());
    assert_eq!(child.wait().unwrap().signal(), Some(15));
    assert_eq!((folder.read("old.json"), folder.file_count()), ("old".into(), before));
}

#[test]
fn a_closed_pipe_is_quiet() {
    let folder = Folder::new();
    let arcs: String = (1..20_000).map(|node| format!("a {node} {} 1\n", node + 1)).collect();
    folder.write("long.gr", &format!("p sp 20000 19999\n{arcs}"));
    for line in ["mst long.gr --json", "mst long.gr --all", "completions zsh"] {
        let mut command = folder.command(line);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 8]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{line}");
    }
}
