fn main() {
    ipg_gen::build(&["words.ipg"]);
}
