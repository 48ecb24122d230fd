// What the playground takes from CodeMirror. The bundle makes it the global `CodeMirror`.

export { EditorState, StateEffect, StateField } from "@codemirror/state";
export { Decoration, EditorView, drawSelection, keymap, lineNumbers } from "@codemirror/view";
export { defaultKeymap, history, historyKeymap, indentWithTab, insertNewlineKeepIndent } from "@codemirror/commands";
export { lintGutter, setDiagnostics } from "@codemirror/lint";
