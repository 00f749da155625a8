// Reads Vue Router.
