"""IBM's HTTP service, played inside the process, so that its real client runs with no network."""

import json
from pathlib import Path
from urllib.parse import urlsplit

import requests
from ibm_cloud_sdk_core import IAMTokenManager
from ibm_quantum_schemas.common import TensorModel
from qiskit_aer.primitives import SamplerV2
from qiskit_ibm_runtime.accounts.account import Account
from qiskit_ibm_runtime.fake_provider import FakeManilaV2
from qiskit_ibm_runtime.quantum_program.params_converters import QUANTUM_PROGRAM_PARAMS_CONVERTERS

CRN = "crn:v1:bluemix:public:quantum-computing:us-east:a/1:2::"
SNAPSHOT = Path(FakeManilaV2.dirname)


def tensors(registers):
    return {
        name: TensorModel.from_numpy(bits.to_bool_array(order="little")).model_dump(mode="json")
        for name, bits in registers.items()
    }


class Service:
    """It keeps every job, and meets each request for job k with the next of `troubles[k]`.

    A trouble is an exception to raise, or an HTTP status. `states[k]` is how job k ends.
    """

    def __init__(self, monkeypatch):
        self.jobs, self.circuits, self.troubles, self.states = [], [], {}, {}
        self.configuration = json.loads((SNAPSHOT / FakeManilaV2.conf_filename).read_text())
        self.properties = json.loads((SNAPSHOT / FakeManilaV2.props_filename).read_text())
        account = {"TOKEN": "secret", "INSTANCE": CRN, "CHANNEL": "ibm_quantum_platform"}
        for name, value in (account | {"URL": "https://cloud.ibm.invalid"}).items():
            monkeypatch.setenv(f"QISKIT_IBM_{name}", value)
        plans = [{"crn": CRN, "plan": "open", "name": "ours", "tags": [], "pricing_type": "free"}]
        monkeypatch.setattr(Account, "list_instances", lambda _: plans)
        monkeypatch.setattr(IAMTokenManager, "get_token", lambda _: "token")
        monkeypatch.setattr(requests.adapters.HTTPAdapter, "send", lambda _, sent, **__: self(sent))

    def __call__(self, request):
        response = requests.Response()
        response.request, response.url = request, request.url
        _, _, path = urlsplit(request.url).path.partition("/v1/")
        answer = self.answer(path.split("/"), request)
        response.status_code = answer if isinstance(answer, int) else 200
        response._content = (answer if isinstance(answer, str) else json.dumps(answer)).encode()
        return response

    def answer(self, path, request):
        match path:
            case ["backends"]:
                return {"devices": [{"name": "ibm_ours"}, {"name": "mock_ours", "class": "mock"}]}
            case ["backends", name, "configuration"]:
                return self.configuration | {"backend_name": name}
            case ["backends", _, "properties"]:
                return self.properties
            case ["backends", _, "status"]:
                return {"state": True, "status": "active", "length_queue": 0}
            case ["jobs"]:
                return self.run(json.loads(request.body))
            case ["jobs", ticket, *rest]:
                return self.about(int(ticket.removeprefix("job")), rest)
        return {}

    def run(self, order):
        """The client sends its sampler's circuits as a program of the executor."""
        params = order["params"]
        converter = QUANTUM_PROGRAM_PARAMS_CONVERTERS[params["schema_version"]]
        program, _ = converter.decoder(converter.model(**params))
        circuits = [item.circuit for item in program.items]
        self.circuits += circuits
        sampled = SamplerV2(seed=len(self.jobs)).run(circuits, shots=program.shots).result()
        result = {
            "schema_version": "v1.1",
            "data": [{"results": tensors(each.data), "metadata": {}} for each in sampled],
            "metadata": {"chunk_timing": []},
            "passthrough_data": program.passthrough_data,
            "semantic_role": program._semantic_role,
        }
        job = {"id": f"job{len(self.jobs)}", "backend": order["backend"]}
        self.jobs.append(job | {"program": {"id": order["program_id"]}, "result": result})
        return job

    def about(self, number, rest):
        if waiting := self.troubles.get(number):
            if isinstance(trouble := waiting.pop(0), int):
                return trouble
            raise trouble
        state = self.states.get(number, {"status": "Completed"})
        if rest == ["results"]:
            return state.get("result", self.jobs[number]["result"])
        return self.jobs[number] | {"state": state}

    def take_out_of_service(self, pair):
        for gate in self.properties["gates"]:
            if sorted(gate["qubits"]) == sorted(pair):
                date = self.properties["last_update_date"]
                gate["parameters"].append(
                    {"name": "operational", "value": 0, "unit": "", "date": date}
                )
