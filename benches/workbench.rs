//! How fast the real workbench answers in a pseudo-terminal: `cargo bench --bench workbench`. It reads Linux's /proc.

#[path = "../tests/support/mod.rs"]
mod support;

use std::path::Path;
use std::time::{Duration, Instant};

use support::Terminal;

const SIZE: (u16, u16) = (160, 48);

/// A copy grammar, under an automaton in which any state can reach any other.
fn huge_chart(states: usize) -> String {
    let arcs: String = (0..states)
        .flat_map(|from| {
            [(0, 1), (1, 7)]
                .map(|(symbol, jump)| format!("    {from} {} {symbol} {}\n", (from + jump) % states, from % 3))
        })
        .collect();
    format!(
        "grammar: |\n  S -> A_0 A_1\n  A -> (1, 1) | (0, 0) | (0 A_0, 0 A_1) | (1 A_0, 1 A_1)\nautomata:\n  M: |\n{arcs}    0\nconstraints: M\n"
    )
}

fn report(what: &str, mut times: Vec<Duration>) {
    times.sort();
    println!("{what}: median {:.1?}, worst {:.1?}, of {}", times[times.len() / 2], times[times.len() - 1], times.len());
}

/// Waits until the process has used no processor time for a second.
fn settle(terminal: &Terminal) {
    while ticks_during(terminal, Duration::from_secs(1)) > 0 {}
}

fn process(terminal: &Terminal, file: &str) -> String {
    std::fs::read_to_string(format!("/proc/{}/{file}", terminal.child.process_id().unwrap())).unwrap()
}

fn ticks_during(terminal: &Terminal, time: Duration) -> u64 {
    let ticks = || {
        process(terminal, "stat").split(' ').skip(13).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum::<u64>()
    };
    let before = ticks();
    std::thread::sleep(time);
    ticks() - before
}

/// From the key to the last line of the screen that it changes, which is the narration or the inspector's title.
fn keys(folder: &Path) {
    std::fs::write(folder.join("huge.yaml"), huge_chart(520)).unwrap();
    let mut terminal = Terminal::open(folder, &["huge.yaml"], SIZE);
    terminal.shows("Chart · 1");
    settle(&terminal);
    let contents = terminal.press("3l").shows("Inspector · 1/").parser.screen().contents();
    println!("Chart of {} items", contents.split("Chart · ").nth(1).and_then(|rest| rest.split(' ').next()).unwrap());
    let lower = |screen: &vt100::Screen| screen.contents_between(SIZE.1 - 14, 0, SIZE.1 - 1, 0);
    let time = |key: char| {
        let before = lower(terminal.drain().parser.screen());
        let start = Instant::now();
        terminal.press(&key.to_string()).until("a change", |screen| lower(screen) != before);
        start.elapsed()
    };
    report(
        "Key press",
        ["jjjljjlGkkkgjjhj".repeat(3), "....,,ww".to_owned(), ">..,>.,<<.".repeat(3)]
            .concat()
            .chars()
            .map(time)
            .collect(),
    );
}

/// From the write to the screen that has the new constraint and the winner, and then to the whole tableau. The
/// constraint goes on top, so every cycle runs again.
fn saves(folder: &Path, sample: &str, rules: [&str; 2]) {
    let text =
        std::fs::read_to_string(format!("{}/sample-analyses/{sample}.yaml", env!("CARGO_MANIFEST_DIR"))).unwrap();
    std::fs::write(folder.join("a.yaml"), &text).unwrap();
    let mut terminal = Terminal::open(folder, &["a.yaml"], SIZE);
    terminal.shows(" ✓ ").press("V");
    let time = |round: usize| {
        settle(&terminal);
        let name = format!("R{round}");
        let edited = text.replacen("constraints: |\n", &format!("constraints: |\n  {name}: {}\n", rules[round % 2]), 1);
        let start = Instant::now();
        std::fs::write(folder.join("a.yaml"), edited).unwrap();
        terminal.until("the new result", |screen| {
            screen.contents().contains(&name) && screen.contents_between(0, 0, 1, 0).contains('✓')
        });
        let winner = start.elapsed();
        // The tableau's title says while rows are missing.
        terminal.press("g").until("the new tableau", |screen| {
            let contents = screen.contents();
            let has_column = contents.lines().any(|line| line.contains(&format!("│{name}│")));
            has_column && !contents.contains("more rows")
        });
        (winner, start.elapsed())
    };
    let (winners, tableaux) = (0..6).map(time).unzip();
    report(&format!("Save to winner, {sample}, {}", rules[0]), winners);
    report(&format!("Save to tableau, {sample}, {}", rules[0]), tableaux);
    settle(&terminal);
    println!("Idle for 2 s: {} clock ticks", ticks_during(&terminal, Duration::from_secs(2)));
}

/// Keys while the forms of a shape are evaluated, and the peak of memory once they all are.
fn shaped(folder: &Path, shape: &str) {
    let (start, mut times) = (Instant::now(), Vec::new());
    let mut terminal = Terminal::open(folder, &["sample:devoicing", "--shape", shape], SIZE);
    let is_working = |screen: &vt100::Screen| screen.contents_between(0, 0, 1, 0).contains("working");
    let total = terminal.until("the work", is_working).parser.screen().contents_between(0, 0, 1, 0);
    while is_working(terminal.parser.screen()) {
        let (has_chart, pressed) = (terminal.parser.screen().contents().contains("3 Chart ·"), Instant::now());
        terminal.press("V").until("the other layout", |screen| screen.contents().contains("3 Chart ·") != has_chart);
        times.push(pressed.elapsed());
        std::thread::sleep(Duration::from_millis(20));
    }
    let status = process(&terminal, "status");
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap().trim();
    let total = total.split('/').nth(1).and_then(|rest| rest.split(' ').next()).unwrap();
    report(&format!("Key press during {total} inputs, which take {:.1?} and {peak}", start.elapsed()), times);
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    keys(folder.path());
    for sample in ["agta", "indonesian", "ilokano"] {
        saves(folder.path(), sample, ["_V -> seg or RED", "_C -> seg or RED"]);
        saves(folder.path(), sample, ["*VVVVV", "*CCCCC"]);
    }
    for shape in ["C V C V {p, t, k, s, n, l}", "C V C V C {a, e, i, o, u} {t, d}", "C V C V C V C"] {
        shaped(folder.path(), shape);
    }
}
