//! `log`, `context` and `site`.

use wasmtime::Result;

use super::{Offered, State, offer, wit};
use crate::plugins::LocalePages;
use crate::plugins::bindings::to_wit;
use crate::plugins::trace::Question;
use crate::route::RoutePath;

impl wit::log::Host for State {
    fn write(&mut self, level: wit::log::Level, message: String) -> Result<()> {
        let call = self.call()?;
        match level {
            wit::log::Level::Info => call.plugin.log.info(call.audience(), &message),
            _ => call.warn(&message),
        }
        Ok(())
    }
}

impl wit::context::Host for State {
    fn name(&mut self) -> Result<String> {
        Ok(self.call()?.plugin.name.clone())
    }

    fn secret(&mut self, label: String) -> Offered<String> {
        let call = self.call()?;
        offer(call.site().secret(&call.plugin.name, &label))
    }

    fn options(&mut self) -> Result<String> {
        Ok(self.call()?.setup.options.clone())
    }
}

impl wit::site::Host for State {
    fn url(&mut self) -> Result<Option<String>> {
        Ok(self.call()?.site().config.site_url().map(String::from))
    }

    fn base_path(&mut self) -> Result<String> {
        Ok(self.call()?.site().web.app.base.pages.clone())
    }

    fn output_file(&mut self, path: String) -> Result<Option<String>> {
        let config = &self.call()?.site().config;
        let path = RoutePath::new(&path).ok();
        Ok(path.map(|path| config.output_file(&path).as_str().to_owned()))
    }

    fn routes(&mut self) -> Result<Vec<wit::types::Route>> {
        Ok(to_wit(
            self.call()?.asks(|| Question::Routes).routes().cloned(),
        ))
    }

    fn is_filtered(&mut self) -> Result<bool> {
        Ok(self.call()?.asks(|| Question::IsFiltered).is_filtered.get() == Some(&true))
    }

    fn skipped_paths(&mut self) -> Result<Vec<String>> {
        Ok(self.call()?.site().paths_of(|fates| &fates.skipped))
    }

    fn redirected_paths(&mut self) -> Result<Vec<String>> {
        Ok(self.call()?.site().paths_of(|fates| &fates.redirected))
    }

    fn locales(&mut self) -> Result<Vec<wit::site::Locale>> {
        let all = self
            .call()?
            .site()
            .locales
            .get()
            .into_iter()
            .flat_map(|all| all.iter());
        let locale = |each: &LocalePages| wit::site::Locale {
            language: each.locale.language.clone(),
            folder: each.locale.folder.clone(),
            base_path: each.base_path.clone(),
            routes: to_wit(each.routes.clone()),
        };
        Ok(all.map(locale).collect())
    }

    fn find_route_of_file(&mut self, file: String) -> Result<Option<wit::types::Route>> {
        Ok(self
            .call()?
            .asks(|| Question::RouteOfFile(file.clone()))
            .route_of_file(&file)
            .cloned()
            .map(Into::into))
    }

    fn find_route(&mut self, path: String) -> Result<Option<wit::types::Route>> {
        let site = self.call()?.asks(|| Question::Route(path.clone()));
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
