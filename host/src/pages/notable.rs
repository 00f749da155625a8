//! A page that has failed or was slow, as the report has it.

use serde::Serialize;

use super::Remarks;
use crate::error::Error;
use crate::route::RoutePath;

#[derive(Clone, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Notable {
    route: RoutePath,
    locale: Option<String>,
    /// In the browser.
    pub ms: u128,
    error: Option<String>,
    warnings: Vec<String>,
    console_errors: Vec<String>,
    pending: Vec<String>,
    slowest_request: Option<Request>,
}

#[derive(Clone, Serialize)]
struct Request {
    url: String,
    ms: u128,
}

impl Notable {
    pub(super) fn new(
        route: &RoutePath,
        locale: Option<String>,
        error: Option<&Error>,
        remarks: &Remarks,
    ) -> Self {
        let measures = &remarks.measures;
        Self {
            route: route.clone(),
            locale,
            ms: measures.time.as_millis(),
            error: error.map(Error::to_string),
            warnings: remarks.warnings.iter().map(Error::to_string).collect(),
            console_errors: measures.console_errors.clone(),
            pending: remarks.pending.clone(),
            slowest_request: measures.slowest_request.clone().map(|(time, url)| Request {
                url,
                ms: time.as_millis(),
            }),
        }
    }
}
