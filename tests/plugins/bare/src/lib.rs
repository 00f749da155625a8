//! A plugin written against the WIT alone, as one in another language would be.

#![cfg(target_arch = "wasm32")]
#![allow(unsafe_code)]

wit_bindgen::generate!({ path: "../../../wit", world: "post-process-html-plugin" });

use exports::stillpage::plugin::post_process_html::{Error, Guest, Route};

struct Bare;

impl Guest for Bare {
    fn process(html: String, route: Route) -> Result<String, Error> {
        Ok(format!("{html}<!--{}-->", route.path))
    }
}

export!(Bare);
