//! The workbench's state, and how it keeps in step with the worker and the files.

use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use crossterm::event::Event;
use ratatui::layout::Rect;

use super::cursor::Cursor;
use super::editor::Editor;
use super::files::{Documents, Drafts, Emptied, External, POLL_EVERY, Watcher};
use super::keyboard::Keyboard;
use super::modal::Modal;
use super::results::{Anchor, Results, Subject};
use super::terminal::Signal;
use super::theme::Themes;
use super::view::{CycleWork, Pages, Sieve, Sifted, View};
use super::worker::{Question, Revision, Sources, Ticket, Update, Wishes, Worker};
use super::{Launch, Message};
use crate::analysis::samples::SAMPLES;
use crate::analysis::{Address, Diagnostic, Diagnostics};
use crate::earley::ItemId;
use crate::id::Id;

/// A save comes as a burst of events, and the file may be half written until it is over.
const SETTLING_TIME: Duration = Duration::from_millis(15);

/// Autoplay's steps per second.
pub const SPEEDS: [u32; 8] = [1, 2, 4, 8, 20, 100, 1_000, 100_000];

/// Survivors are listed this many at a time.
pub const SURVIVOR_BATCH: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Constraints,
    Grid,
    Chart,
    Inspector,
    Rules,
    Machine,
    Inputs,
}

impl Pane {
    pub const ALL: [Self; 7] =
        [Self::Constraints, Self::Grid, Self::Chart, Self::Inspector, Self::Rules, Self::Machine, Self::Inputs];

    pub fn title(self) -> &'static str {
        ["Constraints", "Tier grid", "Chart", "Inspector", "Recovered rules", "Machine", "Inputs"][self as usize]
    }
}

/// What only the event loop can do.
pub enum Effect {
    Quit,
    Suspend,
    Resume,
    Repaint,
    RunEditor(External),
}

/// What a click can land on.
#[derive(Clone, Copy, Debug)]
pub enum Hit {
    Pane(Pane),
    Row(Pane, usize),
    Item(ItemId),
    MenuItem(usize),
    Editor { cursor: (u16, u16) },
}

pub struct Editing {
    pub address: Address,
    pub editor: Editor,
    pub is_open: bool,
    /// Whether the history has the text from before this spell of typing.
    pub has_checkpoint: bool,
}

/// Where the user is within the selected cycle.
#[derive(Default)]
pub struct Position {
    /// `None` shows the finished cycle.
    pub step: Option<usize>,
    pub item: Option<ItemId>,
    /// The items that histories were followed from, each with its row in the inspector.
    pub trail: Vec<(ItemId, usize)>,
    pub survivor: usize,
    /// The leftmost column of the chart that is in sight. It follows from drawing.
    pub first_column: std::cell::Cell<usize>,
}

pub struct Notice {
    pub text: String,
    pub is_bad: bool,
}

pub struct App {
    pub documents: Documents,
    pub drafts: Drafts,
    pub themes: Themes,
    pub results: Results,
    pub wishes: Wishes,
    pub typed: Vec<String>,
    /// The files that the analysis was last read from.
    pub files: Vec<Address>,
    pub lifted: Option<String>,

    pub focus: Pane,
    pub is_zoomed: bool,
    pub cursors: [Cursor; Pane::ALL.len()],
    pub position: Position,
    pub speed: usize,
    /// When autoplay takes its next step.
    pub next_play: Option<Instant>,
    pub shows_bars: bool,
    pub is_unfolded: bool,
    /// The rivals that the user added to the tableau.
    pub rivals: Vec<String>,
    pub editing: Option<Editing>,
    pub modals: Vec<Modal>,
    pub notice: Option<Notice>,
    /// Why a theme or a file did not reload. Its notice goes when it does.
    pub reload_problem: Option<String>,
    pub effects: Vec<Effect>,
    /// Keys that wait for the lines or the chart that they act on.
    pub deferred: Vec<Event>,
    /// As of the last drawing. Later ones lie on top.
    pub hits: Vec<(Rect, Hit)>,
    pub screen: Rect,

    worker: Worker,
    watcher: Watcher,
    keyboard: Keyboard,
    sources: Option<Arc<Sources>>,
    revision: Revision,
    loaded: Option<Revision>,
    /// The last request, unless the worker has finished it.
    ticket: Option<Ticket>,
    asked: Option<Wishes>,
    refresh_at: Option<Instant>,
}

impl App {
    pub fn new(
        launch: Launch,
        no_colour: bool,
        drafts: Drafts,
        messages: Sender<Message>,
    ) -> Result<Self, Diagnostics> {
        let Launch { address, theme, ascii, inputs, lifted, theory, budget } = launch;
        let no_thread = |error| Diagnostic::new(format!("cannot start a thread: {error}"));
        let worker = Worker::start(theory, budget, messages.clone()).map_err(no_thread)?;
        let root = address.clone().unwrap_or_else(|| Address::Sample(SAMPLES[0].name.to_owned()));
        let mut app = Self {
            documents: Documents::new(root.clone()),
            drafts,
            themes: Themes::new(theme, no_colour, ascii)?,
            results: Results::default(),
            wishes: Wishes::at_start(inputs.first().cloned()),
            typed: inputs,
            files: vec![root.clone()],
            lifted,
            focus: Pane::Constraints,
            is_zoomed: false,
            cursors: Default::default(),
            position: Position::default(),
            speed: 2,
            next_play: None,
            shows_bars: false,
            is_unfolded: false,
            rivals: Vec::new(),
            editing: None,
            modals: Vec::new(),
            notice: None,
            reload_problem: None,
            effects: Vec::new(),
            deferred: Vec::new(),
            hits: Vec::new(),
            screen: Rect::default(),
            worker,
            watcher: Watcher::new(messages).map_err(no_thread)?,
            keyboard: Keyboard::default(),
            sources: None,
            revision: Revision::new(0),
            loaded: None,
            ticket: None,
            asked: None,
            refresh_at: None,
        };
        app.watch();
        if address.is_some() {
            app.offer_draft(&root)
        } else {
            app.offer_samples()
        }
        Ok(app)
    }

    /// Leaves the present analysis, and any unsaved edits to it, for another.
    pub fn open(&mut self, address: Address) {
        self.drafts.discard();
        self.documents = Documents::new(address.clone());
        (self.results, self.position, self.cursors, self.typed, self.rivals, self.editing, self.next_play) =
            Default::default();
        (self.wishes, self.files) = (Wishes::at_start(None), vec![address.clone()]);
        self.revise();
        self.offer_draft(&address);
    }

    pub fn subject(&self) -> Option<&Subject> {
        self.results.subject.as_ref()
    }

    pub fn view(&self) -> Option<&View> {
        self.results.view.as_deref().filter(|_| self.may_show_view())
    }

    /// Whether the view in hand is of the selected input and cycle.
    pub fn has_current_view(&self) -> bool {
        self.subject().zip(self.results.view.as_ref()).is_some_and(|(subject, view)| {
            Arc::ptr_eq(&subject.analysis, &view.analysis)
                && (view.input, view.cycle) == (self.input_index(), subject.cycle(self.row()))
        })
    }

    /// The last view stays for the moment that the next usually takes, so that the screen does not flicker.
    fn may_show_view(&self) -> bool {
        self.results.activity.is_none() || self.has_current_view()
    }

    pub fn pages(&self) -> Option<&Pages> {
        self.results.pages.as_ref().filter(|_| self.may_show_view())
    }

    pub fn work(&self) -> Option<&CycleWork> {
        self.view()?.work.as_ref()
    }

    pub fn sifted(&self) -> Option<&Sifted> {
        self.results.sifted.as_ref().filter(|_| self.may_show_view())
    }

    pub fn input_index(&self) -> usize {
        self.subject().map_or(0, |subject| self.wishes.input.input(subject))
    }

    pub fn row(&self) -> usize {
        self.subject().map_or(0, |subject| self.wishes.row.row(subject))
    }

    /// The question whose answer is open.
    pub fn question(&self) -> Option<Question> {
        self.modals
            .iter()
            .find_map(|modal| if let Modal::Answer(view) = modal { Some(view.question.clone()) } else { None })
    }

    pub fn cursor(&self, pane: Pane) -> &Cursor {
        &self.cursors[pane as usize]
    }

    pub fn open_editor(&mut self) -> Option<&mut Editing> {
        self.editing.as_mut().filter(|editing| editing.is_open)
    }

    pub fn is_editing(&self) -> bool {
        self.editing.as_ref().is_some_and(|editing| editing.is_open)
    }

    /// Whether the analysis in hand is that of the present text.
    pub fn is_loaded(&self) -> bool {
        self.loaded == Some(self.revision)
    }

    pub fn is_idle(&self) -> bool {
        self.ticket.is_none() && self.sources.is_some() && self.asked.as_ref() == Some(&self.wishes)
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_bad: false });
    }

    pub fn complain(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_bad: true });
    }

    /// Notes that a text or the typed inputs changed.
    pub fn revise(&mut self) {
        (self.revision, self.sources) = (Revision::new(self.revision.index() + 1), None);
        self.wishes.is_paused = false;
        self.keep_drafts();
    }

    pub fn keep_drafts(&mut self) {
        if let Err(error) = self.drafts.keep_up(&self.documents) {
            self.complain(format!("Your unsaved edits have no safety copy: {error}."));
        }
    }

    pub fn watch(&mut self) {
        let paths = self.documents.iter().filter_map(|(address, _)| address.path()).chain(self.themes.file.as_deref());
        self.watcher.watch(paths);
    }

    /// Tells the worker of anything that has changed.
    pub fn settle(&mut self) {
        self.wishes.question = self.question();
        self.wishes.room =
            self.wishes.question.as_ref().map_or(0, |_| usize::from(self.screen.width).saturating_sub(4));
        if self.sources.is_some() && self.asked.as_ref() == Some(&self.wishes) {
            return;
        }
        let sources = || {
            Arc::new(Sources {
                revision: self.revision,
                address: self.documents.root.clone(),
                overlay: self.documents.overlay(),
                typed: self.typed.clone(),
            })
        };
        let sources = Arc::clone(self.sources.get_or_insert_with(sources));
        self.ticket = Some(self.worker.ask(sources, self.wishes.clone()));
        self.asked = Some(self.wishes.clone());
    }

    pub fn next_deadline(&self) -> Option<Instant> {
        self.refresh_at.into_iter().chain(self.next_play).min()
    }

    pub fn tick(&mut self, now: Instant) {
        if self.refresh_at.take_if(|due| *due <= now).is_some() {
            self.refresh(Emptied::Wait);
            // Nothing reports that another program has let go of a file.
            self.refresh_at = self.documents.has_locked_file().then(|| now + POLL_EVERY);
        }
        if self.next_play.is_some_and(|due| due <= now) {
            self.play_on(now);
        }
    }

    pub fn handle(&mut self, message: Message) {
        match message {
            Message::Input(events) => {
                let meant = self.keyboard.read(events);
                self.events(&meant);
            }
            Message::Signal(Signal::Terminate) => self.effects.push(Effect::Quit),
            Message::Signal(Signal::Suspend) => self.effects.push(Effect::Suspend),
            Message::FileChanged => {
                self.refresh_at = self.refresh_at.into_iter().chain([Instant::now() + SETTLING_TIME]).min();
            }
            Message::Signal(Signal::Continue) => self.effects.push(Effect::Resume),
            Message::Worker(update) => {
                self.update(update);
                let deferred = std::mem::take(&mut self.deferred);
                self.events(&deferred);
            }
        }
    }

    fn update(&mut self, update: Update) {
        let results = &mut self.results;
        match update {
            Update::Loaded { revision, files, outcome } if files.first() == Some(&self.documents.root) => {
                self.loaded(revision, files, outcome)
            }
            Update::Idle(ticket) => {
                self.ticket.take_if(|last| *last == ticket);
                results.activity.take_if(|_| self.ticket.is_none());
            }
            // Until the first load of a newly opened analysis, these are still about the last one.
            _ if results.subject.is_none() => {}
            Update::Loaded { .. } => {}
            Update::Standings(standings) => {
                for (index, standing) in standings {
                    results.standings.get_mut(index).into_iter().for_each(|slot| *slot = Some(standing.clone()));
                }
            }
            Update::Cycles(cycles) => results.cycles = cycles,
            Update::View(sifted) => self.show(sifted),
            Update::Pages(pages) => results.pages = Some(pages),
            Update::Answer(question, answer) => {
                for modal in &mut self.modals {
                    if let Modal::Answer(view) = modal
                        && view.question == question
                    {
                        view.answer = Some(answer.clone());
                    }
                }
            }
            Update::Busy(activity) => results.activity = Some(activity),
        }
    }

    fn loaded(&mut self, revision: Revision, files: Vec<Address>, outcome: Result<Subject, Diagnostics>) {
        self.loaded = Some(revision);
        let new: Vec<Address> = files.iter().filter(|file| self.documents.open(file)).cloned().collect();
        if outcome.is_ok() || !new.is_empty() {
            self.files = files;
        }
        match outcome {
            Ok(subject) => {
                self.results.standings = vec![None; subject.count()];
                let (input, row) = (self.wishes.input.input(&subject), self.wishes.row.row(&subject));
                if revision == self.revision && !self.is_editing() {
                    self.wishes.input.follow(Anchor::at_input(&subject, input), subject.count());
                    self.wishes.row.follow(Anchor::at_row(&subject, row), subject.rows());
                }
                (self.results.subject, self.results.errors) = (Some(subject), None);
            }
            Err(errors) => self.results.errors = Some(errors),
        }
        if !new.is_empty() {
            // They were read before they were watched, and may have changed in between.
            self.watch();
            self.documents.refresh(Emptied::Wait);
            self.revise();
            new.iter().for_each(|file| self.offer_draft(file));
        }
        if self.is_loaded() {
            self.lift();
        }
    }

    /// Takes a new chart or sieve, and keeps the user's place in it as far as there still is one.
    fn show(&mut self, sifted: Option<Sifted>) {
        let view = sifted.as_ref().map(|sifted| Arc::clone(&sifted.view));
        let is_same = self.results.view.as_ref().zip(view.as_ref()).is_some_and(|(old, new)| Arc::ptr_eq(old, new));
        let is_new_search = is_same
            && self.sifted().zip(sifted.as_ref()).is_some_and(|(old, new)| old.sieve.search != new.sieve.search);
        self.results.pages.take_if(|_| view.is_none());
        (self.results.view, self.results.sifted) = (view, sifted);
        let (items, steps) = self.work().map_or((0, 0), |work| (work.trace.chart.items().len(), work.steps()));
        self.position.item.take_if(|item| item.index() >= items);
        self.position.trail.retain(|(item, _)| item.index() < items);
        self.position.step = self.position.step.filter(|_| steps > 0).map(|step| step.min(steps - 1));
        if is_new_search && !self.wishes.sieve.search.is_empty() {
            self.next_match(false);
        }
    }
}

impl Wishes {
    fn at_start(input: Option<String>) -> Self {
        let (input, row) = (Anchor { name: input, index: 0 }, Anchor { name: None, index: 1 });
        Self {
            input,
            row,
            sieve: Sieve::default(),
            survivors: SURVIVOR_BATCH,
            question: None,
            room: 0,
            is_paused: false,
        }
    }
}
