import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A JSON value, with its reader and writer. This file is finished.
 *
 * <pre>
 * Json node = Json.object("kind", "print", "items", Json.array(1, 2));
 * node.get("kind").asString();  // "print"
 * node.get("items").items();    // a list to loop over
 * node.get("span").isNull();    // true: a missing field is null
 * Json.parse(node.toString());  // a copy
 * </pre>
 */
final class Json {
    static final Json NULL = new Json(null);

    /** Null, Boolean, Long, Double, String, a List of Json, or a Map from String to Json. */
    private final Object value;

    private Json(Object value) {
        this.value = value;
    }

    /** Takes null, a boolean, a number, a string, a Json, or a list of these, which it copies. */
    static Json of(Object value) {
        if (value instanceof Json json) return json;
        if (value instanceof List<?> list) return array(list.toArray());
        if (value instanceof Double || value instanceof Float) {
            return new Json(((Number) value).doubleValue());
        }
        if (value instanceof Number number) return new Json(number.longValue());
        if (value == null || value instanceof Boolean || value instanceof String) {
            return new Json(value);
        }
        throw new IllegalArgumentException("JSON cannot hold a " + value.getClass().getName());
    }

    static Json array(Object... items) {
        Json array = new Json(new ArrayList<Json>());
        for (Object item : items) array.add(item);
        return array;
    }

    /** Takes a key, its value, the next key, and so on. */
    static Json object(Object... fields) {
        Json object = new Json(new LinkedHashMap<String, Json>());
        for (int i = 0; i < fields.length; i += 2) object.put((String) fields[i], fields[i + 1]);
        return object;
    }

    static Json parse(String text) {
        return new Reader(text).document();
    }

    boolean isNull() { return value == null; }
    boolean isInteger() { return value instanceof Long; }
    boolean isString() { return value instanceof String; }

    boolean asBoolean() { return as(Boolean.class); }
    int asInt() { return Math.toIntExact(asLong()); }
    long asLong() { return as(Long.class); }
    double asDouble() { return as(Number.class).doubleValue(); }
    String asString() { return as(String.class); }

    /** The items of an array. Null has none, since an artifact may leave out an empty list. */
    @SuppressWarnings("unchecked")
    List<Json> items() {
        return isNull() ? List.of() : as(List.class);
    }

    @SuppressWarnings("unchecked")
    Map<String, Json> fields() {
        return as(Map.class);
    }

    /** A field, or NULL if there is none. */
    Json get(String key) {
        return value instanceof Map ? fields().getOrDefault(key, NULL) : NULL;
    }

    boolean has(String key) {
        return !get(key).isNull();
    }

    Json put(String key, Object field) {
        fields().put(key, of(field));
        return this;
    }

    Json add(Object item) {
        items().add(of(item));
        return this;
    }

    private <T> T as(Class<T> type) {
        if (type.isInstance(value)) return type.cast(value);
        throw new IllegalStateException("expected a " + type.getSimpleName() + ", found " + this);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Json json && (isNull() ? json.isNull() : value.equals(json.value));
    }

    @Override
    public int hashCode() {
        return isNull() ? 0 : value.hashCode();
    }

    @Override
    public String toString() {
        StringBuilder out = new StringBuilder();
        write(out);
        return out.toString();
    }

    private void write(StringBuilder out) {
        String separator = "";
        if (value instanceof List) {
            out.append('[');
            for (Json item : items()) {
                item.write(out.append(separator));
                separator = ", ";
            }
            out.append(']');
        } else if (value instanceof Map) {
            out.append('{');
            for (Map.Entry<String, Json> field : fields().entrySet()) {
                writeString(out.append(separator), field.getKey());
                field.getValue().write(out.append(": "));
                separator = ", ";
            }
            out.append('}');
        } else if (value instanceof String text) {
            writeString(out, text);
        } else {
            out.append(value);
        }
    }

    private static void writeString(StringBuilder out, String text) {
        out.append('"');
        for (char letter : text.toCharArray()) {
            if (letter == '"' || letter == '\\') out.append('\\').append(letter);
            else if (letter < ' ') out.append(String.format("\\u%04x", (int) letter));
            else out.append(letter);
        }
        out.append('"');
    }

    /** A parser by recursive descent. */
    private static final class Reader {
        private final String text;
        private int position = 0;

        Reader(String text) {
            this.text = text;
        }

        Json document() {
            Json document = value();
            takeAny(" \t\r\n");
            if (position < text.length()) throw expected("the end");
            return document;
        }

        private Json value() {
            if (accept("{")) return restOfObject();
            if (accept("[")) return restOfArray();
            if (accept("\"")) return of(restOfString());
            if (accept("true")) return of(true);
            if (accept("false")) return of(false);
            if (accept("null")) return NULL;
            String whole = takeAny("-0123456789");
            String fraction = takeAny(".eE+-0123456789");
            if (whole.isEmpty()) throw expected("a value");
            if (fraction.isEmpty()) return of(Long.parseLong(whole));
            return of(Double.parseDouble(whole + fraction));
        }

        private Json restOfObject() {
            Json object = object();
            if (accept("}")) return object;
            do {
                take("\"");
                String key = restOfString();
                take(":");
                object.put(key, value());
            } while (accept(","));
            take("}");
            return object;
        }

        private Json restOfArray() {
            Json array = array();
            if (accept("]")) return array;
            do {
                array.add(value());
            } while (accept(","));
            take("]");
            return array;
        }

        private String restOfString() {
            StringBuilder string = new StringBuilder();
            for (char letter = next(); letter != '"'; letter = next()) {
                string.append(letter == '\\' ? restOfEscape() : letter);
            }
            return string.toString();
        }

        private char restOfEscape() {
            char letter = next();
            return switch (letter) {
                case 'b' -> '\b';
                case 'f' -> '\f';
                case 'n' -> '\n';
                case 'r' -> '\r';
                case 't' -> '\t';
                case 'u' -> (char) Integer.parseInt("" + next() + next() + next() + next(), 16);
                default -> letter;
            };
        }

        private char next() {
            if (position == text.length()) throw expected("the end of the string");
            return text.charAt(position++);
        }

        private String takeAny(String letters) {
            int start = position;
            while (position < text.length() && letters.indexOf(text.charAt(position)) >= 0) {
                position++;
            }
            return text.substring(start, position);
        }

        private boolean accept(String token) {
            takeAny(" \t\r\n");
            boolean found = text.startsWith(token, position);
            if (found) position += token.length();
            return found;
        }

        private void take(String token) {
            if (!accept(token)) throw expected("`" + token + "`");
        }

        private RuntimeException expected(String what) {
            return new IllegalArgumentException("bad JSON at " + position + ": expected " + what);
        }
    }
}
