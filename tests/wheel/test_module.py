"""The calls of tessera_graphblas, on python-graphblas's objects."""

import graphblas as gb
import networkx as nx
import pytest
import tessera_graphblas as tessera


@pytest.mark.parametrize("dtype", ["INT8", "UINT32", "FP32", "FP64"])
def test_shortest_paths_are_those_of_networkx(dtype):
    G = nx.gnp_random_graph(300, 0.02, seed=1, directed=True)
    for u, v, data in G.edges(data=True):
        data["weight"] = 60 + (u + v) % 50
    A = gb.io.from_networkx(G, dtype=dtype)

    expected = nx.single_source_dijkstra_path_length(G, 3)
    assert tessera.shortest_paths(A, 3).to_dict() == expected
    assert tessera.shortest_paths(A.T, 3).to_dict() == nx.single_source_dijkstra_path_length(
        G.reverse(), 3
    )

    guess = gb.Vector.from_scalar(0, 300)
    assert tessera.shortest_paths(A, 3, target=77, heuristic=guess).get(77) == expected[77]


def test_a_graph_without_weights_gives_levels():
    A = gb.Matrix.from_coo([0, 1], [1, 2], True, nrows=4, ncols=4)
    assert tessera.shortest_paths(A, 0).to_dict() == {0: 0, 1: 1, 2: 2}


def test_wrong_arguments_raise_with_their_cause(tmp_path):
    A = gb.Matrix.from_coo([0], [1], [-1.5], nrows=2, ncols=2)
    with pytest.raises(ValueError, match="negative"):
        tessera.shortest_paths(A, 0)
    with pytest.raises(ValueError, match="no vertex -1"):
        tessera.shortest_paths(A, 0, target=-1)
    with pytest.raises(TypeError, match="list"):
        tessera.explain([[1]])
    with pytest.raises(ValueError, match=r"missing\.mtx"):
        tessera.read_matrix(tmp_path / "missing.mtx")
    with pytest.raises(ValueError, match="null"):
        tessera.write_matrix(A, f"{tmp_path}/a\0b")
    with pytest.raises(ValueError, match="no setting"):
        tessera.set_setting("speed", 11)


def test_a_matrix_that_is_written_reads_back(tmp_path):
    A = gb.Matrix.from_coo([0, 2], [1, 4], [0.1, 7], dtype="FP32")
    tessera.write_matrix(A, tmp_path / "a.mtx.gz")
    assert tessera.read_matrix(tmp_path / "a.mtx.gz").isequal(A, check_dtype=True)


def test_a_graph_comes_with_the_names_of_its_vertices(tmp_path):
    path = tmp_path / "trips.csv"
    path.write_text("from,to,seats,km\nZürich,Bern,9,95\nBern,Genève,9,130\nZürich,Bern,9,120\n")
    A, names = tessera.read_graph(path, header=True, columns=(1, 2, 4), repeats="min")

    distances = tessera.shortest_paths(A, names.index("Zürich")).to_dict()
    assert {names[k]: km for k, km in distances.items()} == {"Zürich": 0, "Bern": 95, "Genève": 225}


def test_settings_last_for_their_block(capfd):
    A = gb.Matrix.from_coo([0, 1], [1, 0], [1, 2])
    tessera.set_setting("kappa", 0.5)
    with tessera.settings(kappa=2, explain=True):
        assert tessera.get_setting("kappa") == "2"
        (A @ A).new().wait()
    assert "tessera:" in capfd.readouterr().err

    with pytest.raises(ValueError, match="sideways"), tessera.settings(kappa=3, form="sideways"):
        pass
    assert (tessera.get_setting("kappa"), tessera.get_setting("explain")) == ("0.5", "auto")
    tessera.set_setting("kappa", "auto")


def test_an_explanation_computes_nothing():
    A = gb.io.from_networkx(nx.karate_club_graph())
    before = tessera.counter("products")
    assert "saxpy" in tessera.explain(A)
    assert tessera.counter("products") == before
    assert tessera.is_active()
