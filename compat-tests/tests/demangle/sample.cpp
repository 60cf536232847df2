// Compiled only for its symbols: closures, packs, expressions, clones and ABI tags.
#include <algorithm>
#include <compare>
#include <functional>
#include <map>
#include <memory>
#include <ranges>
#include <string>
#include <tuple>
#include <variant>
#include <vector>

struct [[gnu::abi_tag("v2")]] Point {
    int x, y;
    auto operator<=>(const Point &) const = default;
    template <class T> operator T *() const { return nullptr; }
    template <class T> explicit operator std::vector<T>() const { return {}; }
    int get() const & noexcept { return x; }
    int take() volatile && { return y; }
    static int fallback(int (*f)() = [] { return 1; }) { return f(); }
    std::function<int(int)> member() { return [this](auto a) { return a + x; }; }
};
struct Base { Base(int) {} virtual ~Base() {} virtual Base *self() { return this; } };
struct Other { virtual ~Other() {} };
struct Middle : Other, virtual Base { Middle() : Base(0) {} Middle *self() override { return this; } };
struct Leaf : Middle { Leaf() : Base(1) {} };
struct Heir : Base { using Base::Base; };
namespace { struct Hidden { enum { one } unnamed; }; }

template <auto...> void values() {}
template <class...> void types() {}
template <template <class...> class C, class... T> C<T...> build(T &&...t) { return {t...}; }
template <class... T> auto sum(T... t) -> decltype((t + ... + 0)) { return (t + ... + 0); }
template <class... T> auto all(T... t) -> decltype((... && t)) { return (... && t); }
template <class... T> std::array<int, sizeof...(T) * 2> count(T...) { return {}; }
template <class T> auto pick(T a, T *b) -> decltype(a > *b ? -a : b[sizeof(T)]++) { return a; }
template <class T> auto make(T a) -> decltype(::new T{a}, new T[2], delete &a, T(a)) { return a; }
template <class T> auto call(T a) -> decltype(static_cast<long>(a.get()) + (&a)->x) { return 0; }
template <class T> auto odd(T) -> decltype(static_cast<T (*)(T)>(nullptr)) { return nullptr; }
template <class T> auto named(T) -> decltype(T{.x = 1, .y = 2}) { return {}; }
template <class T, int N> const T (&same(const T (&a)[N]))[N] { return a; }
template <class T> T (*chooser(T))(T) { return nullptr; }
template <class T> void pointer_to(T *, const T &) {}
unsigned long long operator""_km(unsigned long long n) { return n; }

thread_local std::string per_thread;
auto [first, second] = std::pair(1, 2);
inline auto global_closure = []<class T, int N>(T (&)[N], auto &&...) { return N; };
inline const int &extended = sum(1);

[[gnu::noinline]] static int cloned(const Point &p, int unused, int n) {
    if (n < 0) throw std::string("cold");
    return p.x * n + unused;
}

int use(int n, Point p) {
    int array[2][3] = {};
    static Leaf leaf;
    Heir heir(1);
    values<1, -2l, 'c', true, nullptr, &Point::x, &Point::get, &use, 1.5, Point{1, 2}, Hidden::one>();
    types<decltype(&Point::take), int (Point::*)[2], void() const, __int128, _Complex float,
          int __attribute__((vector_size(16))), char8_t, void (*)(...) noexcept, std::tuple<>>();
    build<std::tuple>(n, 1.0, "text"), build<std::tuple>();
    sum(1, 2l), all(true, 1), all(), count(1, 'a'), pick(n, &n), make(n), call(p), odd(n), named(p);
    same(array), chooser(n), global_closure(array, 1, p), p.member(), Point::fallback();
    (void)static_cast<char *>(p), (void)p.operator std::vector<int>(), (void)(p < p);
    auto takes_function = [](void (*)(int), int (&)[2]) {};
    pointer_to(&takes_function, takes_function);
    auto nested = [](auto &&...a) { return [&](auto b) { return sum(a..., b); }; };
    nested(1, n)(2.0);

    std::variant<int, std::string, Point> variant = n;
    std::visit([](auto &&value) { types<decltype(value)>(); }, variant);
    std::map<std::string, std::unique_ptr<Base>> map;
    map.emplace("a", std::make_unique<Heir>(2));
    std::vector<int> numbers(n);
    std::ranges::sort(numbers, [](int a, int b) { return a > b; });
    for (int each : numbers | std::views::filter([](auto a) { return a % 2; }) | std::views::take(2))
        n += std::apply(std::bind_front(std::plus<>(), each), std::tuple(1));
    return cloned(p, 1, n) + cloned(p, 1, n + 1) + per_thread.size() + extended;
}
