//! Evening out how systems report typing.
//!
//! Windows reports releases as well as presses, AltGr as Ctrl and Alt, an Alt code as a release alone, and a paste as
//! keys. The rest of the workbench sees only presses.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

const ALT_GR: KeyModifiers = KeyModifiers::CONTROL.union(KeyModifiers::ALT);

/// A dead key may also come as a release alone, with its accent. The letter that follows has that accent already.
const DEAD_KEYS: &str = "`´^¨~'\"¯°¸ˇ˘˙˚˛˝΄΅";

/// Typing gets no further ahead of the workbench than this, unless a key repeats.
const MOST_KEYS_AHEAD: usize = 6;

#[derive(Default)]
pub struct Keyboard {
    /// Oldest first.
    held: Vec<Held>,
}

/// A character whose key has not been released.
struct Held {
    character: char,
    /// The release may name another: `[` goes up as `8` if AltGr goes up first, and `ά` as `α`.
    may_change: bool,
}

fn is_same_key(one: char, other: char) -> bool {
    one.to_lowercase().eq(other.to_lowercase())
}

impl Keyboard {
    /// Events that came together, as the user meant them.
    pub fn read(&mut self, events: Vec<Event>) -> Vec<Event> {
        let has_releases =
            events.iter().any(|event| matches!(event, Event::Key(key) if key.kind == KeyEventKind::Release));
        let meant: Vec<Event> =
            events.into_iter().filter_map(|event| self.meaning(event)).flat_map(without_alt).collect();
        // Where there are releases, no paste has brackets. Outside the editor, its letters would run as commands.
        let is_burst = meant.windows(2).filter(|pair| pair[0] != pair[1]).count() >= MOST_KEYS_AHEAD;
        match meant.iter().map(character).collect() {
            Some(text) if has_releases && is_burst => vec![Event::Paste(text)],
            _ => meant,
        }
    }

    fn meaning(&mut self, event: Event) -> Option<Event> {
        let Event::Key(key) = event else {
            if event == Event::FocusLost {
                // Another window gets the releases.
                self.held.clear();
            }
            return Some(event);
        };
        match (key.code, key.kind) {
            (KeyCode::Char(character), KeyEventKind::Release) => self.release(character, key.modifiers),
            (_, KeyEventKind::Release) => None,
            (KeyCode::Char(character), _) => Some(self.press(character, key.modifiers)),
            _ => Some(key),
        }
        .map(Event::Key)
    }

    fn press(&mut self, character: char, modifiers: KeyModifiers) -> KeyEvent {
        // A character of two UTF-16 units is never reported as released.
        if character.len_utf16() == 1 && !self.held.iter().any(|held| is_same_key(held.character, character)) {
            let is_plain = character.is_ascii_alphabetic() || character.is_ascii() && modifiers.is_empty();
            self.held.push(Held { character, may_change: !is_plain });
        }
        // With a key that AltGr gives no character, Ctrl and Alt come with the key's own.
        let is_text = modifiers.contains(ALT_GR) && !character.is_ascii_alphanumeric() && character != ' ';
        KeyEvent::new(KeyCode::Char(character), if is_text { KeyModifiers::NONE } else { modifiers })
    }

    /// The character of an Alt code, if no press accounts for this release.
    fn release(&mut self, character: char, modifiers: KeyModifiers) -> Option<KeyEvent> {
        let same = self.held.iter().position(|held| is_same_key(held.character, character));
        if let Some(index) = same.or_else(|| self.held.iter().position(|held| held.may_change)) {
            self.held.remove(index);
            return None;
        }
        // A plain letter was pressed in another program, such as the editor that has just closed.
        let is_stray = character.is_ascii_alphanumeric()
            || character == ' '
            || character.is_control()
            || DEAD_KEYS.contains(character)
            || modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::SHIFT);
        (!is_stray).then(|| KeyCode::Char(character).into())
    }
}

/// A terminal sends Alt and a key as Esc and that key. No key here has Alt, so it was Esc, and then typing.
fn without_alt(event: Event) -> Vec<Event> {
    match event {
        Event::Key(key @ KeyEvent { code: KeyCode::Char(_), modifiers, .. })
            if modifiers - KeyModifiers::SHIFT == KeyModifiers::ALT && !cfg!(windows) =>
        {
            vec![
                Event::Key(KeyCode::Esc.into()),
                Event::Key(KeyEvent { modifiers: modifiers - KeyModifiers::ALT, ..key }),
            ]
        }
        other => vec![other],
    }
}

/// The character that would arrive as this event if it were pasted without brackets.
pub fn character(event: &Event) -> Option<char> {
    let Event::Key(key) = event else { return None };
    match (key.code, key.modifiers - KeyModifiers::SHIFT) {
        (KeyCode::Char(character), KeyModifiers::NONE) => Some(character),
        (KeyCode::Tab, KeyModifiers::NONE) => Some('\t'),
        (KeyCode::Enter, KeyModifiers::NONE) => Some('\r'),
        (KeyCode::Enter | KeyCode::Char('j'), KeyModifiers::CONTROL) => Some('\n'),
        _ => None,
    }
}

/// Whether characters that came all at once must go in as they are, where Enter would indent and Tab complete a name.
pub fn is_paste(text: &str) -> bool {
    let has_layout = text.contains(['\r', '\n']) || text.contains('\t') && !text.contains('\\');
    has_layout && text.contains(|character| !matches!(character, '\r' | '\t'))
}
