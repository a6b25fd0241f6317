from tools.layers import find_faults, read_imports


def faults_of(tmp_path, **modules):
    for name, source in modules.items():
        path = tmp_path.joinpath("game", *name.split("__")).with_suffix(".py")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(source, "utf-8")
    return find_faults(read_imports(tmp_path / "game"))


def test_an_import_upwards_is_found_even_inside_a_function(tmp_path):
    late = "def f():\n    from game.ui import app"
    modules = {"ui__app": "import game.support.errors", "support__errors": "", "level__a": late}
    assert faults_of(tmp_path, **modules) == ["level.a imports ui.app, from a higher layer."]
    assert faults_of(tmp_path, level__a="") == []


def test_a_circle_and_a_module_in_no_layer_are_found(tmp_path):
    (circle,) = faults_of(tmp_path, ui__a="from game.ui.b import x", ui__b="from game.ui import a")
    assert "circle" in circle
    assert "in no layer" in faults_of(tmp_path, novelty="")[0]


def test_an_import_for_the_type_checker_closes_a_circle_and_every_circle_is_named(tmp_path):
    typed = "if TYPE_CHECKING:\n    from game.level.a import A"
    modules = {"level__a": "import game.level.b", "level__b": typed}
    modules |= {"level__c": "import game.level.d", "level__d": "import game.level.c"}
    assert sorted(faults_of(tmp_path, **modules)) == [
        "These import each other in a circle: level.a, level.b.",
        "These import each other in a circle: level.c, level.d.",
    ]


def test_folders_of_the_window_may_not_import_each_other_though_no_module_is_in_a_circle(tmp_path):
    modules = {
        "ui__kit__a": "import game.ui.panels.a",
        "ui__kit__b": "import game.ui.kit.a",
        "ui__panels__a": "",
    }
    assert faults_of(tmp_path, **modules) == []
    assert faults_of(tmp_path, ui__panels__b="import game.ui.kit.b") == [
        "These import each other in a circle: ui.kit, ui.panels."
    ]
