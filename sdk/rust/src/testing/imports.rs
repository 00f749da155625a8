//! The WIT imports, under their generated names, answered by the current [`Host`].

use super::{CURRENT, Host, plain};
use crate::bindings::wit::{self, types};

pub use stillpage_dom as dom;

type Answer<T> = Result<T, types::Error>;

impl From<dom::Error> for types::Error {
    fn from(dom::Error { message, help }: dom::Error) -> Self {
        Self { message, help }
    }
}

fn host<T>(action: impl FnOnce(&mut Host) -> T) -> T {
    CURRENT.with_borrow_mut(action)
}

fn missing(what: &str, name: &str) -> types::Error {
    crate::Error::new(format!("the test's host has no {what} \"{name}\"")).into_wit()
}

pub mod log {
    use super::*;

    pub fn write(_: wit::log::Level, message: &str) {
        host(|host| host.logged.push(message.to_owned()));
    }
}

pub mod context {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

    use super::*;

    /// Differs by label, but can of course be guessed.
    pub fn secret(label: &str) -> Answer<String> {
        let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(label);
        Ok(format!("{hash:016x}").repeat(4))
    }

    pub fn options() -> String {
        host(|host| {
            host.options
                .as_ref()
                .map_or("{}".to_owned(), ToString::to_string)
        })
    }
}

pub mod site {
    use super::*;

    pub fn url() -> Option<String> {
        host(|host| host.site_url.clone())
    }

    pub fn base_path() -> String {
        host(|host| host.base_path.clone().unwrap_or("/".to_owned()))
    }

    pub fn output_file(path: &str) -> Option<String> {
        Some(plain(&format!("{path}/index.html")))
    }

    pub fn routes() -> Vec<types::Route> {
        crate::Route::all_into_wit(host(|host| host.routes.clone()))
    }

    pub fn is_filtered() -> bool {
        host(|host| host.is_filtered)
    }

    pub fn skipped_paths() -> Vec<String> {
        host(|host| host.skipped_paths.clone())
    }

    pub fn redirected_paths() -> Vec<String> {
        Vec::new()
    }

    pub fn locales() -> Vec<wit::site::Locale> {
        Vec::new()
    }

    pub fn find_route_of_file(file: &str) -> Option<types::Route> {
        routes()
            .into_iter()
            .find(|route| route.template_file.as_deref() == Some(file))
    }

    pub fn find_route(path: &str) -> Option<types::Route> {
        routes()
            .into_iter()
            .find(|route| plain(&route.path) == plain(path))
    }

    pub fn route_config(key: &str) -> Option<String> {
        host(|host| host.route_configs.get(key).map(ToString::to_string))
    }
}

pub mod output {
    use super::*;

    pub fn emit_copy(path: &str, source: &str) -> Answer<()> {
        emit(path, &files::read(source)?)
    }

    pub fn has(path: &str) -> bool {
        read(path).is_some()
    }

    pub fn read(path: &str) -> Option<Vec<u8>> {
        host(|host| host.emitted.get(&plain(path)).cloned())
    }

    pub use emit_text as emit_at_root;

    pub fn emit_text(path: &str, text: &str) -> Answer<()> {
        emit(path, text.as_bytes())
    }

    pub fn emit(path: &str, contents: &[u8]) -> Answer<()> {
        host(|host| host.emitted.insert(plain(path), contents.to_vec()));
        Ok(())
    }
}

pub mod files {
    use std::collections::BTreeMap;

    use super::*;

    pub fn read(path: &str) -> Answer<Vec<u8>> {
        host(|host| host.files.get(&plain(path)).cloned()).ok_or_else(|| missing("file", path))
    }

    pub fn read_text(path: &str) -> Answer<String> {
        let text = String::from_utf8(read(path)?).map_err(|_| missing("UTF-8 file", path))?;
        Ok(text.trim_start_matches('\u{feff}').to_owned())
    }

    pub fn entries(folder: &str) -> Answer<Vec<wit::files::Entry>> {
        let start = format!("{}/", plain(folder));
        let entry = |path: &String| {
            let mut steps = path.strip_prefix(start.trim_start_matches('/'))?.split('/');
            Some((steps.next()?.to_owned(), steps.next().is_some()))
        };
        let found: BTreeMap<_, _> = host(|host| host.files.keys().filter_map(entry).collect());
        if found.is_empty() {
            return Err(missing("folder", folder));
        }
        let entry = |(name, is_folder)| wit::files::Entry { name, is_folder };
        Ok(found.into_iter().map(entry).collect())
    }

    pub fn write_text(path: &str, text: &str) -> Answer<()> {
        write(path, text.as_bytes())
    }

    pub fn write(path: &str, contents: &[u8]) -> Answer<()> {
        host(|host| host.files.insert(plain(path), contents.to_vec()));
        Ok(())
    }
}

pub mod http {
    use super::*;
    use wit::http::{Request, Response};

    pub fn send(Request { url, .. }: &Request) -> Answer<Response> {
        let reply = host(|host| host.replies.get(url).cloned());
        let (status, body) = reply.ok_or_else(|| missing("reply for", url))?;
        Ok(Response {
            status,
            url: url.clone(),
            headers: Vec::new(),
            body,
        })
    }

    pub fn send_all(requests: &[Request], _concurrency: u32) -> Vec<Answer<Response>> {
        requests.iter().map(send).collect()
    }
}

pub mod plugins {
    use super::*;
    use types::Route;

    pub fn has(name: &str, hook: &str) -> bool {
        hook == "file-handler" && host(|host| host.file_handlers.contains_key(name))
    }

    pub fn convert(extension: &str, text: &str, route: &Route) -> Answer<String> {
        let convert = host(|host| host.file_handlers.get(extension).copied());
        let convert = convert.ok_or_else(|| missing("file handler for", extension))?;
        convert(text.to_owned(), &crate::Route::from_wit(route.clone()))
            .map_err(crate::Error::into_wit)
    }

    pub fn routes(name: &str, _pattern: &str, _config: &str) -> Answer<Vec<Route>> {
        Err(missing("plugin", name))
    }

    pub fn process_routes(name: &str, _: &[Route]) -> Answer<Vec<Route>> {
        Err(missing("plugin", name))
    }

    pub fn render(name: &str, _: &Route) -> Answer<String> {
        Err(missing("plugin", name))
    }

    pub fn process_dom(name: &str, _: &dom::Document, _: &Route) -> Answer<()> {
        Err(missing("plugin", name))
    }

    pub fn process_html(name: &str, _html: &str, _: &Route) -> Answer<String> {
        Err(missing("plugin", name))
    }
}
