//! Keeps users' text as text inside other languages.

/// For a quoted string of DOT, in which Graphviz also expands entities such as `&lt;`.
pub fn dot(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// For HTML or XML, in an element or a quoted attribute. XML cannot hold most control characters at
/// all, so the caller must have replaced those.
pub fn markup(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
