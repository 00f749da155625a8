// Leads the app's requests to the test's API.
/* global module, process */
module.exports = { '/api': { target: process.env.COMPAT_API } };
