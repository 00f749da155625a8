//! Write stillpage plugins in Rust: implement a hook's trait, and name it in [`export!`].
//!
//! ```
//! use stillpage_sdk::{Document, PostProcessDom, Result, Route};
//!
//! struct ExternalLinks;
//!
//! impl PostProcessDom for ExternalLinks {
//!     fn process(page: &Document, _route: &Route) -> Result<()> {
//!         for link in page.select("a[href^=http]")? {
//!             link.set_attribute("rel", "noopener");
//!         }
//!         Ok(())
//!     }
//! }
//!
//! stillpage_sdk::export!(ExternalLinks: PostProcessDom);
//! ```
//!
//! Build the crate as a `cdylib` for `wasm32-wasip2`, and put the `.wasm` file in `plugins/`.
//! `stillpage plugin new NAME --lang rust` sets that up.

mod bindings;
mod dom;
mod error;
pub mod escape;
mod export;
mod function;
mod hooks;
mod host;
pub mod http;
pub mod links;
mod manifest;
mod pattern;
mod route;
#[cfg(not(target_arch = "wasm32"))]
pub mod testing;

pub use dom::{Document, Node, NodeKind, Position};
pub use error::{Error, Problem, Result};
pub use function::Function;
pub use hooks::{
    AllDone, BeforeAll, FileHandler, PostProcessDom, PostProcessHtml, PreRender, Render,
    RouteProcess, Router, RoutesDone,
};
pub use host::{emit, files, log, options, output, plugins, secret, site};
pub use manifest::{Lifetime, Manifest};
pub use pattern::Pattern;
pub use route::Route;

/// A JSON object.
pub type Object = serde_json::Map<String, serde_json::Value>;

/// What [`export!`] expands to. Not part of the SDK's interface.
#[doc(hidden)]
pub mod __export {
    pub use crate::bindings::exports::*;
    pub use crate::export::{Component, Entry};
}

#[cfg(test)]
mod properties;
