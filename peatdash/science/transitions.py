"""How land moves between KFCP's classes. The rules are ours, from §7.3 and §7.4 of the paper."""

# For each action, the class that it leads to from each class that it can happen on.
TRANSITIONS: dict[str, dict[str, str]] = {
    "log": {"A": "B"},
    "drain": {"A": "C", "B": "C"},
    "burn": {"B": "D", "C": "D", "D": "D", "E": "E"},
    "clear": dict.fromkeys("ABCDE", "C"),
    "plant": dict.fromkeys("ABCDE", "E"),
    "abandon": {"E": "D"},
    "regrow": {"D": "C"},
    "rewet": {cover: cover for cover in "BCDE"},
}
