//! The host's side of every interface that a plugin can import.

mod calls;
mod dom;
mod facts;
mod files;
mod http;

pub use dom::LentPage;

use super::bindings::{Answer, wit};
use super::grants::Grants;
use super::sandbox::State;
use super::site::Emitted;
use super::{Caller, Site};
use crate::error::Result;

/// What a host function returns. The outer error traps the plugin; the inner one is for it to see.
type Offered<T> = wasmtime::Result<Answer<T>>;

fn offer<T>(result: Result<T>) -> Offered<T> {
    Ok(result.map_err(Into::into))
}

/// The call that a sandbox is running.
pub struct Call {
    pub name: String,
    pub options: serde_json::Value,
    pub grants: Grants,
    /// For the calls that this plugin makes.
    pub caller: Caller,
    pub emitted: Vec<Emitted>,
    pub lines_logged: usize,
}

impl Call {
    fn site(&self) -> &Site {
        &self.caller.plugins.site
    }
}

impl State {
    fn call(&mut self) -> wasmtime::Result<&mut Call> {
        let call = self.call.as_mut();
        call.ok_or_else(|| wasmtime::Error::msg("the host cannot be used outside a hook"))
    }
}

impl wit::types::Host for State {}
