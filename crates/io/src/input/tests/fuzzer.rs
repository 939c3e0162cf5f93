//! A seeded mutation fuzzer. `docs/reference/limits.md` says how to run it for longer.

use std::{
    env, fs,
    panic::{self, AssertUnwindSafe},
    time::{Duration, Instant},
};

/// What is put in place of a number. None makes a mesh that is allowed, but takes long.
#[rustfmt::skip]
const NUMBERS: &[&str] = &[
    "0", "1", "2", "3", "7", "-1", "-0.0", "0.5", "0.999999999999", "1.000000000001", "90", "180",
    "1e-12", "1e-39", "1e14", "-1e14", "1e29", "1e308", "nan", "inf", "-inf", "4294967296",
    "18446744073709551615", "-9223372036854775808",
];

#[rustfmt::skip]
const WORDS: &[&[u8]] = &[
    b"-", b",", b";", b".", b"\n", b"\r", b"\t", b"\"", b"\\", b"=", b"*", b"$", b"[]", b"[[]]", b"{}",
    b"\"\"", b"true", b"\xff\xff\xff\x7f", b"\0", "é".as_bytes(), "梁".as_bytes(),
];

/// Damages files at random.
pub(crate) struct Fuzzer(u64);

impl Fuzzer {
    /// Feeds `read` so many damaged copies of the `samples`, or as many as it can in
    /// `FERROCRETE_FUZZ_SECONDS`. `read` gets the sample's index, and says whether it took the copy.
    ///
    /// # Panics
    /// If `read` panics, takes all copies, or takes none.
    pub(crate) fn run(
        name: &str,
        samples: &[Vec<u8>],
        rounds: usize,
        mutate: fn(&mut Self, &mut Vec<u8>, &[u8]),
        read: impl Fn(usize, &[u8]) -> bool,
    ) {
        let setting = |name| env::var(name).ok().map(|value| value.parse::<u64>().expect(name));
        let mut fuzzer = Self(setting("FERROCRETE_FUZZ_SEED").unwrap_or(1));
        let (start, time) =
            (Instant::now(), setting("FERROCRETE_FUZZ_SECONDS").map(Duration::from_secs));
        let kept = |case: &str| env::temp_dir().join(format!("ferrocrete-fuzz-{name}-{case}"));
        let (mut round, mut taken, mut faults) = (0, 0, Vec::new());
        while time.map_or(round < rounds, |time| start.elapsed() < time) && faults.len() < 20 {
            let index = round % samples.len();
            let mut bytes = samples[index].clone();
            for _ in 0..=fuzzer.below(3) {
                let other = &samples
                    [if fuzzer.below(2) == 0 { index } else { fuzzer.below(samples.len()) }];
                mutate(&mut fuzzer, &mut bytes, other);
            }
            if time.is_some() {
                // A hang or an abort leaves its cause here.
                fs::write(kept("last"), &bytes).unwrap();
            }
            match panic::catch_unwind(AssertUnwindSafe(|| read(index, &bytes))) {
                Ok(is_taken) => taken += usize::from(is_taken),
                Err(_) => {
                    faults.push(kept(&round.to_string()));
                    fs::write(&faults[faults.len() - 1], &bytes).unwrap();
                }
            }
            round += 1;
        }
        println!("{name}: {round} files, of which {taken} were taken");
        assert!(faults.is_empty(), "these files cause a panic: {faults:?}");
        assert!(0 < taken && taken < round, "{name}: {taken} of {round} were taken");
    }

    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit.max(1)
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).cloned()
    }

    /// Changes bytes, lines or tokens, or puts in some from an `other` file.
    pub(crate) fn anything(&mut self, bytes: &mut Vec<u8>, other: &[u8]) {
        let at = self.below(bytes.len());
        let end = bytes.len().min(at + self.below(12));
        let (range, new) = match self.below(8) {
            0 => (at..bytes.len().min(at + 1), vec![self.below(256) as u8]),
            1 => (at..end, Vec::new()),
            2 => (at..at, other.iter().copied().skip(self.below(other.len())).take(40).collect()),
            3 => (at..end, WORDS[self.below(WORDS.len())].to_vec()),
            4 if self.below(4) == 0 => (at..bytes.len(), Vec::new()),
            _ => return self.tokens(bytes, other),
        };
        bytes.splice(range, new);
    }

    /// Changes a number, a name, a list or a line, which mostly keeps the syntax whole.
    pub(crate) fn tokens(&mut self, bytes: &mut Vec<u8>, other: &[u8]) {
        let kind = self.below(8);
        let find = [numbers, numbers, numbers, numbers, names, lists, lines, lines][kind];
        let Some(range) = self.pick(&find(bytes)) else { return };
        let borrowed = self.pick(&find(other)).map_or(&[][..], |range| &other[range]);
        let new = match kind {
            0..=2 => NUMBERS[self.below(NUMBERS.len())].as_bytes().to_vec(),
            5 if self.below(2) == 0 => b"[]".to_vec(),
            6 => Vec::new(),
            7 => [&bytes[range.clone()], borrowed].concat(),
            _ => borrowed.to_vec(),
        };
        bytes.splice(range, new);
    }

    /// Changes one byte, and keeps the length.
    pub(crate) fn byte(&mut self, bytes: &mut Vec<u8>, _: &[u8]) {
        let at = self.below(bytes.len());
        let old = bytes[at];
        let new =
            [self.below(256) as u8, old.wrapping_add(1), old.wrapping_sub(1), 0][self.below(4)];
        bytes.splice(at..=at, [new]);
    }
}

type Ranges = Vec<std::ops::Range<usize>>;

/// The numbers that stand outside quotes.
pub(super) fn numbers(bytes: &[u8]) -> Ranges {
    let (mut found, mut at, mut is_quoted) = (Vec::new(), 0, false);
    while at < bytes.len() {
        let is_word = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_.-".contains(byte);
        let length = bytes[at..].iter().take_while(is_word).count();
        let word = str::from_utf8(&bytes[at..at + length]).unwrap_or_default();
        if !is_quoted && word.parse::<f64>().is_ok() {
            found.push(at..at + length);
        }
        is_quoted = bytes[at] != b'\n' && is_quoted != (bytes[at] == b'"');
        at += length.max(1);
    }
    found
}

fn places(bytes: &[u8], marks: &'static [u8]) -> Vec<usize> {
    (0..bytes.len()).filter(|&at| marks.contains(&bytes[at])).collect()
}

fn names(bytes: &[u8]) -> Ranges {
    places(bytes, b"\"").chunks_exact(2).map(|pair| pair[0]..pair[1] + 1).collect()
}

fn lines(bytes: &[u8]) -> Ranges {
    places(bytes, b"\n").windows(2).map(|pair| pair[0]..pair[1]).collect()
}

fn lists(bytes: &[u8]) -> Ranges {
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for at in places(bytes, b"[]{}") {
        match bytes[at] {
            b'[' | b'{' => open.push(at),
            _ => found.extend(open.pop().map(|start| start..at + 1)),
        }
    }
    found
}
