//! One call of a plugin, from finding an instance to passing on what it left behind.

use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use serde_json::Value;

use super::bindings::manifest::Lifetime;
use super::clock::{Pause, thread_time};
use super::emitted::{Contents, Emitted};
use super::grants::Grants;
use super::hints::with_hint;
use super::log::Audience;
use super::plugin::{Plugin, Setup};
use super::sandbox::{Parameters, Results};
use super::trace::{Effect, Fact, Question, Trace};
use super::{Hook, Plugins, Site, turns};
use crate::error::{Error, Result};
use crate::route::OutputPath;
use crate::web::{Reading, Reply, Request};

/// The host, or a plugin that is calling another.
#[derive(Clone)]
pub struct Caller {
    pub(super) plugins: Arc<Plugins>,
    /// The plugins that are waiting for this call.
    chain: Vec<String>,
    /// The page or pattern that the first of them was called for.
    route: Option<String>,
    pub(super) pause: Pause,
    ledger: Arc<Mutex<Ledger>>,
    /// Shared with the plugins that these calls call.
    pub trace: Arc<Trace>,
    notes_facts: bool,
}

/// What a caller's calls have left behind, and what they cost.
#[derive(Default)]
struct Ledger {
    emitted: Vec<Emitted>,
    bytes: usize,
    time: Duration,
    /// The error of the last call, if the sandbox had a part in it.
    violation: Option<Error>,
}

/// One call, less its parameters.
pub(super) struct Target<'a> {
    pub name: &'a str,
    pub hook: Hook,
    pub function: &'a str,
    pub route: Option<&'a str>,
    /// The entry of `routes` that applies.
    pub config_key: Option<&'a str>,
    pub template_file: Option<&'a str>,
    /// A router's config that is not in `routes`, but comes from the project's own script.
    pub trusted_config: Option<&'a Value>,
}

/// The call that a sandbox is running.
pub struct Call {
    pub plugin: Arc<Plugin>,
    pub hook: Hook,
    pub setup: Arc<Setup>,
    /// The page's content file, where the script that named it could read it too.
    pub lent_file: Option<String>,
    /// For the calls that this plugin makes.
    pub caller: Caller,
    /// A refusal, or a called plugin's crash or refusal.
    first_violation: OnceLock<Error>,
}

impl Caller {
    pub fn new(plugins: &Arc<Plugins>) -> Self {
        Self {
            plugins: plugins.clone(),
            chain: Vec::new(),
            route: None,
            pause: Pause::default(),
            ledger: Arc::default(),
            trace: Arc::default(),
            notes_facts: false,
        }
    }

    pub fn noting_facts(self, notes_facts: bool) -> Self {
        Self {
            notes_facts,
            ..self
        }
    }

    pub fn map_emitted<T>(&self, change: impl Fn(&Emitted) -> T) -> Vec<T> {
        self.ledger().emitted.iter().map(change).collect()
    }

    /// Adds files as if this caller's calls had emitted them.
    pub fn add_emitted(&self, files: Vec<Emitted>) {
        self.ledger().emitted.extend(files);
    }

    /// The files that this caller's successful calls have emitted since this was last asked.
    pub fn take_emitted(&self) -> Vec<Emitted> {
        std::mem::take(&mut self.ledger().emitted)
    }

    fn ledger(&self) -> std::sync::MutexGuard<'_, Ledger> {
        self.ledger.lock().expect("no holder panics")
    }

    /// `read` checks what the plugin returned. If it fails, so does the call.
    pub(super) async fn call<P: Parameters, R: Results, T>(
        &self,
        target: Target<'_>,
        parameters: P,
        read: impl FnOnce(R, &Call) -> Result<T>,
    ) -> Result<T> {
        let Target { name, hook, .. } = target;
        let Plugins {
            site,
            catalogue,
            turns,
            ..
        } = &*self.plugins;
        let failed = |error: Error| error.about(format!("plugin \"{name}\" failed"));
        catalogue.require(name, &[hook], &format!("{} plugin", hook.name()))?;
        // A built-in is compiled on first use, and that is not its caller's time.
        let arrived = Instant::now();
        let plugin = self.pause.during(catalogue.get(name)).await?;
        let call = Arc::new(self.begin(&plugin, &target)?);
        let function = plugin.component.function(hook.name(), target.function);
        let function = function.ok_or_else(|| {
            failed(Error::new(format!(
                "it does not export {}",
                target.function
            )))
        })?;
        let is_alone = plugin.manifest.lifetime == Lifetime::Build;
        if is_alone {
            self.trace.note(Effect::Lasting);
        }
        let _turn = match is_alone {
            true => Some(
                call.caller
                    .pause
                    .during(turns.take(&plugin, &self.chain))
                    .await?,
            ),
            false => None,
        };

        self.ledger().time += arrived.elapsed();
        let computed = thread_time();
        let mut sandbox = plugin.take_sandbox(site).map_err(failed)?;
        let returned = sandbox.run(function, parameters, Some(call.clone())).await;
        for line in sandbox.printed.take().lines() {
            plugin.log.info(call.audience(), line);
        }
        self.ledger().bytes += sandbox.store.data_mut().limits.take_charged();
        let (has_trapped, idle) = (returned.is_err(), sandbox.idle);
        let returned = match returned {
            Ok(returned) => {
                plugin.give_back(sandbox);
                read(returned, &call)
            }
            Err(mut error) => {
                if is_alone {
                    error
                        .message
                        .push_str("\nwhat it had kept from earlier calls is lost");
                }
                Err(error)
            }
        };
        let time = thread_time() - computed + idle;
        let result = self.end(&call, time, returned).map_err(failed);
        if has_trapped || call.first_violation.get().is_some() {
            self.ledger().violation = result.as_ref().err().cloned();
        }
        result
    }

    fn begin(&self, plugin: &Arc<Plugin>, target: &Target) -> Result<Call> {
        let (site, label) = (&self.plugins.site, &plugin.instances.label);
        let chain = [self.chain.as_slice(), std::slice::from_ref(label)].concat();
        if self.chain.contains(label) {
            return Err(turns::cycle(&chain));
        }
        let (route, pause) = match self.chain.is_empty() {
            true => (target.route.map(String::from), Pause::default()),
            false => (self.route.clone(), self.pause.clone()),
        };
        Ok(Call {
            plugin: plugin.clone(),
            hook: target.hook,
            setup: match target.trusted_config {
                Some(config) => plugin.setup_with(site, None, config),
                None => plugin.setup(site, target.config_key)?,
            },
            lent_file: target
                .template_file
                .filter(|file| site.is_lent(file))
                .map(String::from),
            caller: Self {
                chain,
                route,
                pause,
                ledger: Arc::default(),
                ..self.clone()
            },
            first_violation: OnceLock::new(),
        })
    }

    /// Whatever the plugin made of a violation, the user hears of it, with its remedy.
    fn end<T>(&self, call: &Call, time: Duration, result: Result<T>) -> Result<T> {
        let inner = std::mem::take(&mut *call.caller.ledger());
        self.plugins.timings.add(
            &call.plugin.name,
            call.hook,
            time.saturating_sub(inner.time),
        );
        self.ledger().time += time;
        if result.is_err() {
            self.trace.note(Effect::Unrepeatable);
        }
        match (result, call.first_violation.get().cloned()) {
            (Ok(value), violation) => {
                self.ledger().emitted.extend(inner.emitted);
                if let Some(violation) = violation {
                    call.plugin.log.went_on_after(call.audience(), violation);
                }
                Ok(value)
            }
            (Err(error), Some(mut violation)) => {
                violation.message = match error.message.contains(&violation.message) {
                    true => error.message,
                    false => format!("{}\nand then: {}", violation.message, error.message),
                };
                Err(violation)
            }
            (Err(error), None) => Err(with_hint(error)),
        }
    }
}

impl Call {
    pub fn site(&self) -> &Site {
        &self.caller.plugins.site
    }

    pub fn audience(&self) -> Audience<'_> {
        Audience {
            console: &self.site().console,
            route: self.caller.route.as_deref(),
        }
    }

    /// Asks the grants, and remembers a refusal.
    pub fn permit<T>(&self, ask: impl FnOnce(&Grants) -> Result<T>) -> Result<T> {
        ask(&self.setup.grants).inspect_err(|refusal| self.note_violation(refusal.clone()))
    }

    pub fn note_violation(&self, error: Error) {
        self.caller.trace.note(Effect::Unrepeatable);
        self.first_violation.get_or_init(|| error);
    }

    /// Comes before the plugin gets its answer, so that a change in between is not missed.
    pub fn asks(&self, question: impl FnOnce() -> Question) -> &Site {
        if self.caller.notes_facts {
            let question = question();
            let answer = self.site().answer(&question);
            self.caller.trace.add(Fact::Answered(question, answer));
        }
        self.site()
    }

    pub fn note_exchange(&self, request: &Request, reply: &Result<Reply>) {
        if self.caller.notes_facts {
            match reply
                .as_ref()
                .ok()
                .and_then(|reply| Reading::of(request, reply))
            {
                Some(reading) => self.caller.trace.add(Fact::Read(reading)),
                None => self.caller.trace.note(Effect::Unrepeatable),
            }
        }
    }

    pub fn warn(&self, message: &str) {
        self.caller.trace.note(Effect::Unrepeatable);
        self.plugin.log.warn(self.audience(), message);
    }

    /// Follows each call to another plugin. Returns how much of the host's memory that took.
    pub fn settle(&self) -> usize {
        let mut ledger = self.caller.ledger();
        if let Some(error) = ledger.violation.take() {
            self.note_violation(error);
        }
        std::mem::take(&mut ledger.bytes)
    }

    /// jco turns a string into no bytes at all, without a word.
    pub fn doubt_if_empty(&self, bytes: &[u8], what: &str) {
        if bytes.is_empty() {
            let warning = format!("gave no bytes for {what}; in JavaScript, a string is not bytes");
            self.warn(&warning);
        }
    }

    pub fn emit(&self, path: OutputPath, is_at_root: bool, contents: Contents) {
        let plugin = self.plugin.name.clone();
        self.caller.trace.note(Effect::Unrepeatable);
        self.caller.ledger().emitted.push(Emitted {
            plugin,
            path,
            is_at_root,
            contents,
        });
    }
}
