//! `log`, `context` and `site`.

use wasmtime::Result;

use super::{State, wit};
use crate::error::Error;
use crate::plugins::bindings::to_wit;
use crate::route::RoutePath;

const MOST_LINES_A_CALL: usize = 1000;
const LONGEST_LINE: usize = 4000;

impl wit::log::Host for State {
    fn write(&mut self, level: wit::log::Level, mut message: String) -> Result<()> {
        let call = self.call()?;
        call.lines_logged += 1;
        let (name, console) = (&call.name, &call.site().console);
        message.truncate(message.floor_char_boundary(LONGEST_LINE));
        match (call.lines_logged.cmp(&MOST_LINES_A_CALL), level) {
            (std::cmp::Ordering::Greater, _) => {}
            (std::cmp::Ordering::Equal, _) => {
                console.info(&format!("[{name}] the rest is not shown"))
            }
            (_, wit::log::Level::Info) => console.info(&format!("[{name}] {message}")),
            _ => console.warn(&Error::new(format!("[{name}] {message}"))),
        }
        Ok(())
    }
}

impl wit::context::Host for State {
    fn name(&mut self) -> Result<String> {
        Ok(self.call()?.name.clone())
    }

    fn options(&mut self) -> Result<String> {
        Ok(self.call()?.options.to_string())
    }
}

impl wit::site::Host for State {
    fn url(&mut self) -> Result<Option<String>> {
        Ok(self.call()?.site().config.site_url().map(String::from))
    }

    fn base_path(&mut self) -> Result<String> {
        Ok(self.call()?.site().web.app.base_path.clone())
    }

    fn output_file(&mut self, path: String) -> Result<Option<String>> {
        let config = &self.call()?.site().config;
        let path = RoutePath::new(&path).ok();
        Ok(path.map(|path| config.output_file(&path).as_str().to_owned()))
    }

    fn routes(&mut self) -> Result<Vec<wit::types::Route>> {
        Ok(to_wit(self.call()?.site().routes().cloned()))
    }

    fn find_route(&mut self, path: String) -> Result<Option<wit::types::Route>> {
        let site = self.call()?.site();
        let route = RoutePath::new(&path)
            .ok()
            .and_then(|path| site.route(&path));
        Ok(route.cloned().map(Into::into))
    }

    /// As written, because values from the environment are for the route's router alone.
    fn route_config(&mut self, key: String) -> Result<Option<String>> {
        let routes = &self.call()?.site().config.source.value["routes"];
        Ok(routes.get(key).map(ToString::to_string))
    }
}
