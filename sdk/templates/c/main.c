// Puts a note at the end of each page's body.

#include <stdlib.h>
#include <string.h>

#include "plugin.h"

static const char NOTE[] = "<!-- Processed by my-plugin -->";
static const char END[] = "</body>";

// A function owns its arguments. What it returns must come from malloc, and is freed for it.

void exports_stillpage_plugin_manifest_describe(
    exports_stillpage_plugin_manifest_list_plugin_t *plugins) {
  exports_stillpage_plugin_manifest_plugin_t *plugin = calloc(1, sizeof *plugin);
  plugin->name.is_some = true;
  plugin_string_dup(&plugin->name.val, "my-plugin");
  plugin->hooks.len = 1;
  plugin->hooks.ptr = calloc(1, sizeof *plugin->hooks.ptr);
  plugin_string_dup(&plugin->hooks.ptr[0], "post-process-html");
  plugin->lifetime = EXPORTS_STILLPAGE_PLUGIN_MANIFEST_LIFETIME_CALL;
  plugins->ptr = plugin;
  plugins->len = 1;
}

// Strings have a length, and no zero at their end.
static const uint8_t *find_last(const plugin_string_t *text, const char *part) {
  size_t length = strlen(part);
  for (size_t end = text->len; end >= length; end--) {
    if (memcmp(text->ptr + end - length, part, length) == 0) return text->ptr + end - length;
  }
  return NULL;
}

bool exports_stillpage_plugin_post_process_html_process(
    plugin_string_t *html, exports_stillpage_plugin_post_process_html_route_t *route,
    plugin_string_t *result, exports_stillpage_plugin_post_process_html_error_t *error) {
  const uint8_t *end = find_last(html, END);
  if (end) {
    size_t before = (size_t)(end - html->ptr), added = strlen(NOTE);
    result->len = html->len + added;
    result->ptr = malloc(result->len);
    memcpy(result->ptr, html->ptr, before);
    memcpy(result->ptr + before, NOTE, added);
    memcpy(result->ptr + before + added, end, html->len - before);
  } else {
    plugin_string_dup(&error->message, "the page has no </body>");
    error->help.is_some = false;
  }
  plugin_string_free(html);
  exports_stillpage_plugin_post_process_html_route_free(route);
  return end != NULL;
}
