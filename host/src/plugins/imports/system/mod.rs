//! `system`: what the script engine has in place of Node.

mod disk;
mod requests;

use std::path::Path;

use wasmtime::component::Resource;

use super::{LentPage, State, wit};
use crate::error::{Error, Result};
use crate::files::is_in_package;
use crate::plugins::bindings::system::{self, Entry, Failure, Module, Request, Response, Status};
use crate::plugins::catalogue::built_in_has;
use crate::plugins::grants::Grants;
use crate::plugins::log::Audience;
use crate::plugins::scripts::{self, System};
use crate::route::Route;

type Outcome<T> = Result<T, Failure>;
type Offered<T> = wasmtime::Result<Outcome<T>>;

impl From<Error> for Failure {
    fn from(Error { message, help, .. }: Error) -> Self {
        Self {
            message,
            help,
            code: None,
        }
    }
}

fn coded(error: Error, code: &str) -> Failure {
    Failure {
        code: Some(code.to_owned()),
        ..error.into()
    }
}

impl State {
    fn system(&mut self) -> wasmtime::Result<&mut System> {
        let system = self.system.as_deref_mut();
        system.ok_or_else(|| wasmtime::Error::msg("only the script engine has a system"))
    }

    /// Asks the script's grants, and remembers a refusal.
    fn allowed<T>(&mut self, ask: impl FnOnce(&Grants) -> Result<T>) -> Offered<T> {
        let answer = ask(&self.system()?.reach.grants);
        Ok(answer.map_err(|refusal| self.refused(refusal)))
    }

    fn refused(&self, refusal: Error) -> Failure {
        if let Some(call) = &self.call {
            call.note_violation(refusal.clone());
        }
        coded(refusal, "EACCES")
    }
}

impl system::Host for State {
    fn resolve(&mut self, importer: String, specifier: String) -> Offered<String> {
        let (system, importer) = (self.system()?, Path::new(&importer));
        let found = system.modules.resolve(importer, &specifier);
        if found.is_err() {
            for end in ["", ".ts", ".js"] {
                system
                    .reach
                    .grants
                    .inputs
                    .note(&importer.with_file_name(format!("{specifier}{end}")));
            }
        }
        Ok(found
            .map(|file| file.to_string_lossy().into_owned())
            .map_err(|error| coded(error, "MODULE_NOT_FOUND")))
    }

    fn load_module(&mut self, file: String, may_await: bool) -> Offered<Module> {
        let (reach, path) = (
            &self.system()?.reach,
            crate::files::real_path(Path::new(&file)),
        );
        reach.grants.inputs.note(&path);
        let is_code = may_await
            || reach.is_trusted
            || path.starts_with(&reach.plugin_folder)
            || is_in_package(&path);
        if !is_code && let Err(refusal) = self.allowed(|grants| grants.readable(&file))? {
            return Ok(Err(refusal));
        }
        self.limits
            .admit(path.metadata().map_or(0, |found| found.len() as usize))?;
        Ok(scripts::load(&path, may_await).map_err(Into::into))
    }

    fn load_runtime(&mut self, path: String) -> Offered<String> {
        Ok(scripts::load_runtime(&path).map_err(Into::into))
    }

    fn read_file(&mut self, path: String) -> Offered<Vec<u8>> {
        self.read_for_script(&path)
    }

    fn write_file(&mut self, path: String, contents: Vec<u8>, append: bool) -> Offered<()> {
        self.write_for_script(&path, &contents, append)
    }

    fn stat(&mut self, path: String, follow_links: bool) -> Offered<Status> {
        self.look_at(&path, |real| {
            disk::status(Path::new(&path), real, follow_links)
        })
    }

    fn list_folder(&mut self, path: String) -> Offered<Vec<Entry>> {
        self.list_for_script(&path)
    }

    fn make_folder(&mut self, path: String, recursive: bool) -> Offered<()> {
        self.make_for_script(&path, recursive)
    }

    fn remove(&mut self, path: String, recursive: bool) -> Offered<()> {
        let entry = self.allowed(|grants| grants.removable(&path))?;
        Ok(entry.and_then(|entry| disk::remove(&entry, recursive)))
    }

    fn rename(&mut self, old: String, new: String) -> Offered<()> {
        let both = self.allowed(|grants| Ok((grants.removable(&old)?, grants.removable(&new)?)))?;
        let system = self.system()?;
        Ok(both.and_then(|(old, new)| {
            system.note_written(&new);
            disk::explained(std::fs::rename(&old, new), "rename", &old)
        }))
    }

    fn real_path(&mut self, path: String) -> Offered<String> {
        self.look_at(&path, |real| {
            real.metadata().map(|_| {
                crate::files::real_path(Path::new(&path))
                    .to_string_lossy()
                    .into_owned()
            })
        })
    }

    fn start_request(&mut self, request: Request) -> Offered<u32> {
        let room = self.limits.room().bytes;
        Ok(requests::start(self.system()?, request, room).map_err(Into::into))
    }

    async fn wait(
        &mut self,
        ms: Option<f64>,
    ) -> wasmtime::Result<Option<(u32, Outcome<Response>)>> {
        self.next_reply(ms).await
    }

    fn facts(&mut self) -> wasmtime::Result<String> {
        Ok(self.system()?.reach.facts.clone())
    }

    fn variables(&mut self) -> wasmtime::Result<Vec<(String, String)>> {
        let reach = &self.system()?.reach;
        let all = std::env::vars_os().filter_map(|(name, value)| {
            Some((name.into_string().ok()?, value.into_string().ok()?))
        });
        Ok(all
            .filter(|(name, _)| reach.is_trusted || reach.variables.contains(name))
            .collect())
    }

    fn print(&mut self, is_warning: bool, message: String) -> wasmtime::Result<()> {
        let call = self.call.clone();
        let system = self.system()?;
        let (log, to) = match &call {
            Some(call) => (&call.plugin.log, call.audience()),
            None => (
                &system.log,
                Audience {
                    console: &system.console,
                    route: None,
                },
            ),
        };
        match is_warning {
            true => log.warn(to, &message),
            false => log.info(to, &message),
        }
        Ok(())
    }

    fn is_built_in(&mut self, name: String, hook: String) -> wasmtime::Result<bool> {
        Ok(built_in_has(&name, &hook))
    }

    fn identity(&mut self, node: Resource<wit::dom::Node>) -> wasmtime::Result<f64> {
        Ok(super::dom::identity(&node)? as f64)
    }

    async fn process_dom_text(
        &mut self,
        name: String,
        html: String,
        route: wit::types::Route,
    ) -> Offered<String> {
        let caller = &self.call()?.caller;
        let result = async {
            let (route, page) = (route.try_into()?, LentPage::parse(&html));
            caller
                .process_dom(&name, &route)
                .await
                .map(|()| page.html())
        };
        let result = result.await;
        Ok(self
            .pass_on(result)?
            .map_err(|error| Error::from(error).into()))
    }

    async fn render_in_browser(&mut self, route: wit::types::Route) -> Offered<String> {
        let grants = self.system()?.reach.grants.clone();
        let call = self.call()?;
        let result = async {
            let (site, route) = (call.site(), Route::try_from(route)?);
            call.permit(|_| site.check_raw_route(&route, &grants))?;
            let render = site.browser.get().ok_or_else(|| {
                Error::new("this command has no browser").help("call the renderer in a build")
            })?;
            call.caller.pause.during(render(route)).await
        };
        Ok(result.await.map_err(Into::into))
    }
}
