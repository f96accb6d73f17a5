"""Names from files stay text in JSON and in messages. test/scan does the same for generated C."""

import json
import unittest

from harness import Case, run

PROPER = ["größe", "f'", "a[1]", "α"]
HOSTILE = ['a"b', "c\\", '"],"minimal":0,"x":["', "%s%n", "d\x1b[2J", "e\x7f", "*/", 'a["]']
COMMANDS = ["minimize"], ["levels"], ["bounds"], ["generators"], ["plp"]


def matrix(name):
    return b'* variables: "%s" "y"\nbegin\n1 3 integer\n0 1 -1\nend\nminimize 0 1 -1\n' % name


def strings(value):
    if isinstance(value, (dict, list)):
        items = [*value, *value.values()] if isinstance(value, dict) else value
        return {string for item in items for string in strings(item)}
    return {value} if isinstance(value, str) else set()


class Names(Case):
    def as_json(self, command, text):
        status, out, errors = run(*command, "--json", "-", stdin=text)
        self.assertEqual(status, 0, errors)
        return json.loads(out)

    def test_a_name_changes_nothing_else_in_json(self):
        for command in COMMANDS:
            usual = strings(self.as_json(command, matrix(b"x"))) - {"x"}
            for name in PROPER + HOSTILE:
                with self.subTest(command=command, name=name):
                    found = strings(self.as_json(command, matrix(name.encode())))
                    # A comment that does not hold proper names is only a comment.
                    self.assertEqual(found - usual, {name} if name in PROPER else {"x1", "x2"})

    def test_typed_names_arrive_whole(self):
        for name in PROPER:
            self.assertIn(name, strings(self.as_json(["minimize"], f"{name} >= 1")))

    def test_bytes_of_a_legacy_code_page_give_valid_json(self):
        self.as_json(["minimize"], matrix("größe".encode("latin-1")))

    def test_messages_hold_no_control_characters(self):
        for command, text in (
            ("minimize", "x <= \x1b[2J"),
            ("minimize", "begin\n1 2 integer\n\x1b[2J 1\nend\n"),
            ("scan", "c\n0 2\n0\n1\n1\n1 3\n1 -1 5\n0 0 0\n1\n\x1b[2J\n0\n"),
            ("verify", "\x1b[2J"),
        ):
            status, _, errors = run(command, "-", stdin=text)
            self.assertEqual(status, 1, errors)
            self.assertNotIn("\x1b", errors)


if __name__ == "__main__":
    unittest.main()
