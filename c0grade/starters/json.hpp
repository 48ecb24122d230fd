// A JSON value, with its reader and writer. This file is finished.
//
//     Json node = Json::object({{"kind", "print"}, {"items", Json::array({1, 2})}});
//     node["kind"].as_string();  // "print"
//     node["items"].items();     // a vector to loop over
//     node["span"].is_null();    // true: a missing field is null
//     Json::parse(node.dump());  // a copy
//
// Strings are UTF-8. Assigning a Json copies all that it holds.

#pragma once

#include <cstdio>
#include <cstdlib>
#include <initializer_list>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

// A character in UTF-8.
inline std::string utf8(unsigned long code) {
    int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    const unsigned long marks[] = {0x00, 0xC0, 0xE0, 0xF0};
    std::string bytes(1, static_cast<char>(marks[following] | code >> 6 * following));
    while (following-- > 0) bytes += static_cast<char>(0x80 | (code >> 6 * following & 0x3F));
    return bytes;
}

class Json {
public:
    Json() = default;
    Json(std::nullptr_t) {}
    Json(bool value) : type_(Type::Boolean), integer_(value) {}
    template <typename Integer, typename = std::enable_if_t<std::is_integral_v<Integer>>>
    Json(Integer value) : type_(Type::Integer), integer_(static_cast<long long>(value)) {}
    Json(double value) : type_(Type::Real), real_(value) {}
    Json(const char* value) : type_(Type::String), string_(value) {}
    Json(std::string value) : type_(Type::String), string_(std::move(value)) {}
    Json(std::vector<Json> items) : type_(Type::Array), items_(std::move(items)) {}

    static Json array(std::initializer_list<Json> items = {}) { return std::vector<Json>(items); }

    static Json object(std::initializer_list<std::pair<std::string, Json>> fields = {}) {
        Json object;
        object.type_ = Type::Object;
        for (const auto& [key, value] : fields) object.set(key, value);
        return object;
    }

    static Json parse(const std::string& text);

    bool is_null() const { return type_ == Type::Null; }
    bool is_integer() const { return type_ == Type::Integer; }
    bool is_string() const { return type_ == Type::String; }

    bool as_bool() const { return expect(Type::Boolean, "a boolean").integer_ != 0; }
    long long as_long() const { return expect(Type::Integer, "an integer").integer_; }
    int as_int() const { return static_cast<int>(as_long()); }
    double as_double() const {
        return is_integer() ? static_cast<double>(integer_) : expect(Type::Real, "a number").real_;
    }
    const std::string& as_string() const { return expect(Type::String, "a string").string_; }

    // The bytes of a program's text, in which each character stands for one. `utf8` goes back.
    std::vector<int> as_bytes() const {
        std::vector<int> bytes;
        for (unsigned char part : as_string()) {
            if ((part & 0xC0) == 0x80) bytes.back() = (bytes.back() & 0x1F) << 6 | (part & 0x3F);
            else bytes.push_back(part);
        }
        return bytes;
    }

    // The items of an array. Null has none, since an artifact may leave out an empty list.
    const std::vector<Json>& items() const {
        return is_null() ? items_ : expect(Type::Array, "an array").items_;
    }

    // A field, or null if there is none.
    const Json& operator[](const std::string& key) const {
        static const Json null;
        std::size_t index = index_of(key);
        return index < keys_.size() ? items_[index] : null;
    }

    bool has(const std::string& key) const { return !(*this)[key].is_null(); }

    void set(const std::string& key, Json value) {
        expect(Type::Object, "an object");
        std::size_t index = index_of(key);
        if (index == keys_.size()) {
            keys_.push_back(key);
            items_.emplace_back();
        }
        items_[index] = std::move(value);
    }

    // Objects are equal if they have the same fields in the same order.
    bool operator==(const Json& other) const {
        return type_ == other.type_ && integer_ == other.integer_ && real_ == other.real_ &&
               string_ == other.string_ && keys_ == other.keys_ && items_ == other.items_;
    }

    bool operator!=(const Json& other) const { return !(*this == other); }

    std::string dump() const {
        std::string out;
        write(out);
        return out;
    }

private:
    enum class Type { Null, Boolean, Integer, Real, String, Array, Object };

    Type type_ = Type::Null;
    long long integer_ = 0;
    double real_ = 0;
    std::string string_;
    std::vector<std::string> keys_;
    std::vector<Json> items_;  // For an object, the value of each key.

    const Json& expect(Type type, const std::string& name) const {
        if (type_ != type) throw std::logic_error("expected " + name + ", found " + dump());
        return *this;
    }

    std::size_t index_of(const std::string& key) const {
        std::size_t index = 0;
        while (index < keys_.size() && keys_[index] != key) index++;
        return index;
    }

    void write(std::string& out) const {
        switch (type_) {
            case Type::Null: out += "null"; break;
            case Type::Boolean: out += as_bool() ? "true" : "false"; break;
            case Type::Integer: out += std::to_string(integer_); break;
            case Type::Real: out += exactly(real_); break;
            case Type::String: out += quoted(string_); break;
            case Type::Array: write_items(out, '[', ']'); break;
            case Type::Object: write_items(out, '{', '}'); break;
        }
    }

    void write_items(std::string& out, char open, char close) const {
        out += open;
        for (std::size_t i = 0; i < items_.size(); i++) {
            if (i > 0) out += ", ";
            if (type_ == Type::Object) out += quoted(keys_[i]) + ": ";
            items_[i].write(out);
        }
        out += close;
    }

    // Any double reads back from 17 digits.
    static std::string exactly(double value) {
        char digits[32];
        std::snprintf(digits, sizeof digits, "%.16e", value);
        return digits;
    }

    static std::string quoted(const std::string& text) {
        const char* hex = "0123456789abcdef";
        std::string out = "\"";
        for (unsigned char byte : text) {
            if (byte == '"' || byte == '\\') out += '\\';
            if (byte < ' ') out += {'\\', 'u', '0', '0', hex[byte / 16], hex[byte % 16]};
            else out += static_cast<char>(byte);
        }
        return out + '"';
    }
};

// A parser by recursive descent.
class JsonReader {
public:
    explicit JsonReader(const std::string& text) : text_(text) {}

    Json document() {
        Json document = value();
        take_any(" \t\r\n");
        if (position_ < text_.size()) expected("the end");
        return document;
    }

private:
    const std::string& text_;
    std::size_t position_ = 0;

    Json value() {
        if (accept("{")) return rest_of_object();
        if (accept("[")) return rest_of_array();
        if (accept("\"")) return rest_of_string();
        if (accept("true")) return true;
        if (accept("false")) return false;
        if (accept("null")) return nullptr;
        std::string whole = take_any("-0123456789");
        std::string fraction = take_any(".eE+-0123456789");
        if (whole.empty()) expected("a value");
        if (fraction.empty()) return std::stoll(whole);
        return std::strtod((whole + fraction).c_str(), nullptr);
    }

    Json rest_of_object() {
        Json object = Json::object();
        if (accept("}")) return object;
        do {
            take("\"");
            std::string key = rest_of_string();
            take(":");
            object.set(key, value());
        } while (accept(","));
        take("}");
        return object;
    }

    Json rest_of_array() {
        std::vector<Json> items;
        if (accept("]")) return items;
        do {
            items.push_back(value());
        } while (accept(","));
        take("]");
        return items;
    }

    std::string rest_of_string() {
        std::string string;
        for (char letter = next(); letter != '"'; letter = next()) {
            if (letter == '\\') string += rest_of_escape();
            else string += letter;
        }
        return string;
    }

    std::string rest_of_escape() {
        switch (char letter = next()) {
            case 'b': return "\b";
            case 'f': return "\f";
            case 'n': return "\n";
            case 'r': return "\r";
            case 't': return "\t";
            case 'u': return utf8(character_code());
            default: return std::string(1, letter);
        }
    }

    // A character above FFFF takes two escapes, as in UTF-16.
    unsigned long character_code() {
        unsigned long first = four_hex_digits();
        if (first < 0xD800 || first > 0xDBFF) return first;
        take("\\u");
        return 0x10000 + ((first - 0xD800) << 10) + (four_hex_digits() - 0xDC00);
    }

    unsigned long four_hex_digits() {
        return std::stoul(std::string{next(), next(), next(), next()}, nullptr, 16);
    }

    char next() {
        if (position_ == text_.size()) expected("the end of the string");
        return text_[position_++];
    }

    std::string take_any(const char* letters) {
        std::size_t start = position_;
        position_ = text_.find_first_not_of(letters, start);
        if (position_ == std::string::npos) position_ = text_.size();
        return text_.substr(start, position_ - start);
    }

    bool accept(const std::string& token) {
        take_any(" \t\r\n");
        bool found = text_.compare(position_, token.size(), token) == 0;
        if (found) position_ += token.size();
        return found;
    }

    void take(const std::string& token) {
        if (!accept(token)) expected("`" + token + "`");
    }

    [[noreturn]] void expected(const std::string& what) const {
        throw std::runtime_error("bad JSON at " + std::to_string(position_) + ": expected " + what);
    }
};

inline Json Json::parse(const std::string& text) { return JsonReader(text).document(); }
