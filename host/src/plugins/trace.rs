//! What the plugins of one page asked of the host, so that their work need not be done twice.

use std::path::Path;
use std::sync::Mutex;

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::Site;
use crate::files::{hash_of, real_path, sha256};
use crate::route::{Route, RoutePath};
use crate::web::Reading;

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Question {
    /// A file or a folder, as the plugin named it.
    File(String),
    Routes,
    Route(String),
    RouteOfFile(String),
    IsFiltered,
    HasOutput(String),
    Output(String),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Fact {
    /// With the hash of its answer.
    Answered(Question, String),
    Read(Reading),
}

/// How much more than a page some calls have made. Each level includes those before it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    #[default]
    None,
    /// An emitted file, a warning, or a request that cannot be repeated.
    Unrepeatable,
    /// A file outside the output, or the memory of a plugin that lives on.
    Lasting,
}

#[derive(Default)]
pub struct Trace {
    facts: Mutex<IndexSet<Fact>>,
    effect: Mutex<Effect>,
}

impl Trace {
    pub(super) fn add(&self, fact: Fact) {
        self.facts.lock().expect("no holder panics").insert(fact);
    }

    pub fn note(&self, effect: Effect) {
        let mut greatest = self.effect.lock().expect("no holder panics");
        *greatest = effect.max(*greatest);
    }

    pub fn effect(&self) -> Effect {
        *self.effect.lock().expect("no holder panics")
    }

    pub fn take_facts(&self) -> IndexSet<Fact> {
        std::mem::take(&mut self.facts.lock().expect("no holder panics"))
    }
}

impl Fact {
    pub async fn holds(&self, site: &Site) -> bool {
        match self {
            Self::Answered(question, answer) => site.answer(question) == *answer,
            Self::Read(reading) => reading.holds(&site.web).await,
        }
    }
}

impl Site {
    /// The first answer of a build stands. If a file changes later, the next build sees that.
    pub(super) fn answer(&self, question: &Question) -> String {
        let answers = || self.answers.lock().expect("no holder panics");
        if let Some(answer) = answers().get(question) {
            return answer.clone();
        }
        let answer = match question {
            Question::File(path) => {
                let real = real_path(&self.config.home.join(path));
                self.config.inputs.note(&real);
                state_of(&real)
            }
            Question::Routes => hash_routes(self.routes()),
            Question::Route(path) => {
                hash_routes(RoutePath::new(path).ok().and_then(|path| self.route(&path)))
            }
            Question::RouteOfFile(file) => hash_routes(self.route_of_file(file)),
            Question::IsFiltered => format!("{:?}", self.is_filtered.get()),
            Question::HasOutput(path) => self.find_file(path).is_some().to_string(),
            Question::Output(path) => self
                .find_file(path)
                .map(|file| state_of(&file))
                .unwrap_or_default(),
        };
        answers().entry(question.clone()).or_insert(answer).clone()
    }
}

fn hash_routes<'a>(routes: impl IntoIterator<Item = &'a Route>) -> String {
    sha256(&serde_json::to_vec(&Vec::from_iter(routes)).expect("routes are plain data"))
}

fn state_of(path: &Path) -> String {
    if path.is_file() {
        return hash_of(path).unwrap_or_default();
    }
    let entries = path.read_dir().map(|entries| {
        let describe = |entry: std::fs::DirEntry| (entry.file_name(), entry.path().is_dir());
        std::collections::BTreeSet::from_iter(entries.flatten().map(describe))
    });
    sha256(format!("{:?}", entries.map_err(|cause| cause.kind())).as_bytes())
}
