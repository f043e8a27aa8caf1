"""A stand-in for Moodle's web service, on loopback.

Its replies are those recorded from Moodle 4.5.6, with its own made-up students put in. It has the real
site's traps: saved files replace all feedback files, a grade without a comment fails, and a grade above
the maximum is dropped without a word.
"""

import copy
import io
import json
import re
import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import quote, unquote

from werkzeug.formparser import FormDataParser
from werkzeug.http import parse_options_header

RECORDED = json.loads((Path(__file__).parent / "data/replies.json").read_text(encoding="utf-8"))
USERNAME, PASSWORD, TOKEN = "teacher", "made-up pass&word", "0123456789abcdef0123456789abcdef"
COURSE, ACTIVITY = 2, 1
SAVE, STATUS = "mod_assign_save_grade", "mod_assign_get_submission_status"


@dataclass
class Attempt:
    """Files are kept by their paths, such as `/sub/a.txt`."""

    status: str = "new"
    time: int = 0
    files: dict = field(default_factory=dict)
    grade: float | None = None
    comment: str = ""
    feedback: dict = field(default_factory=dict)


@dataclass
class Learner:
    id: int
    surname: str
    given_name: str
    email: str
    groups: tuple = ()
    attempts: list = field(default_factory=lambda: [Attempt()])
    extension: int = 0
    override: int | None = None
    is_locked: bool = False

    @property
    def latest(self):
        return self.attempts[-1]

    def submit(self, files, time, status="submitted"):
        self.latest.files = {f"/{name}": content for name, content in files.items()}
        self.latest.status, self.latest.time = status, int(time.timestamp())

    def reopen(self):
        self.attempts.append(Attempt("reopened"))


@dataclass
class Fault:
    """`effect` is "drop", "drop reply", an HTTP status, an error code, a whole reply, or a function."""

    step: str
    effect: object
    times: float
    after: int
    user: int | None


class MoodleError(Exception):
    pass


def recorded(function, *path):
    found = RECORDED[function]
    for key in path:
        found = found[key]
    return copy.deepcopy(found)


class StandIn:
    """`steps` lists the requests so far: a function's name, or "token", "upload" or "file"."""

    def __init__(self):
        self.learners, self.steps, self.addresses, self.faults, self.drafts = {}, [], [], [], {}
        self.activity = recorded("mod_assign_get_assignments", "courses", 0, "assignments", 0)
        self.token, self.is_on, self.rubric = TOKEN, True, None
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.moodle = self
        self.url = self.file_host = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()

    def close(self):
        self._server.shutdown()
        self._server.server_close()

    def enrol(self, surname, given_name, email, *groups):
        id = 100 + len(self.learners)
        self.learners[id] = Learner(id, surname, given_name, email, groups)
        return self.learners[id]

    def fail(self, step, effect, *, times=float("inf"), after=0, user=None):
        """`step` may be "any"."""
        self.faults.append(Fault(step, effect, times, after, user))

    @property
    def writes(self):
        return [step for step in self.steps if step in ("upload", SAVE)]

    def respond(self, address, fields, files):
        """A status, a body and headers; None to drop the connection."""
        scripts = {"/login/token.php": "token", "/webservice/upload.php": "upload"}
        step = fields.get("wsfunction") or scripts.get(address, "file")
        self.steps.append(step)
        self.addresses.append(address)
        effect = self._effect(step, fields)
        if callable(effect):
            effect = effect()
        if effect == "drop":
            return None
        if isinstance(effect, int | tuple):
            return effect if isinstance(effect, tuple) else (effect, b"<html>Trouble</html>", {})
        try:
            if effect not in (None, "drop reply"):
                raise MoodleError(effect)
            reply = self._serve(step, address, fields, files)
        except MoodleError as error:
            # A site in debugging mode repeats the request.
            reply = {"exception": "moodle_exception", "errorcode": str(error), "message": str(fields)}
        body = reply if isinstance(reply, bytes) else json.dumps(reply).encode()
        return None if effect == "drop reply" else (200, body, {})

    def _effect(self, step, fields):
        for fault in self.faults:
            is_for_user = fault.user is None or str(fault.user) == fields.get("userid")
            if fault.step in (step, "any") and is_for_user and fault.times:
                fault.after -= 1
                if fault.after < 0:
                    fault.times -= 1
                    return fault.effect
        return None

    def _serve(self, step, address, fields, files):
        if not self.is_on:
            raise MoodleError("enablewsdescription" if step == "token" else "accessexception")
        if step == "token":
            return self._sign_in(fields)
        if fields.get("wstoken", fields.get("token")) != self.token:
            raise MoodleError("invalidtoken")
        if step == "upload":
            return self._upload(fields, files)
        if step == "file":
            user, number, area, path = re.search(r"php/(\d+)/(\d+)/(\w+)(/.*)", unquote(address)).groups()
            return getattr(self.learners[int(user)].attempts[int(number)], area)[path]
        return getattr(self, step)(fields) if hasattr(self, step) else recorded(step)

    def _sign_in(self, fields):
        if "appsitecheck" in fields:
            return {"appsitecheck": "ok"}
        if (fields["username"], fields["password"]) != (USERNAME, PASSWORD):
            raise MoodleError("invalidlogin")
        return {"token": self.token, "privatetoken": None}

    def _upload(self, fields, files):
        area = int(fields["itemid"]) or len(self.drafts) + 1
        draft, entries = self.drafts.setdefault(area, {}), []
        for file in list(files.values())[:20]:
            name = re.sub("[&<>\"`|':]", "", file.filename)
            if fields["filepath"] + name in draft:
                entries.append({"filename": name, "errortype": "filenameexist", "error": "exists"})
            else:
                draft[fields["filepath"] + name] = file.read()
                entries.append(recorded("upload", 0) | {"filename": name, "itemid": area})
        return entries

    def core_enrol_get_enrolled_users(self, fields):
        return [
            recorded("core_enrol_get_enrolled_users", 0)
            | {
                "id": learner.id,
                "firstname": learner.given_name,
                "lastname": learner.surname,
                "fullname": f"{learner.given_name} {learner.surname}",
                "email": learner.email,
                "groups": [{"id": 1, "name": name} for name in learner.groups],
            }
            for learner in self.learners.values()
        ]

    def mod_assign_get_assignments(self, fields):
        course = recorded("mod_assign_get_assignments", "courses", 0) | {"assignments": [self.activity]}
        return {"courses": [course] if fields["courseids[0]"] == str(COURSE) else [], "warnings": []}

    def core_course_get_course_module(self, fields):
        reply = recorded("core_course_get_course_module")
        reply["cm"]["advancedgrading"][0]["method"] = self.rubric
        return reply

    def mod_assign_get_submissions(self, fields):
        return self._listing("submissions", self._submission, lambda learner: learner.attempts != [Attempt()])

    def mod_assign_get_grades(self, fields):
        def is_graded(learner):
            return learner.latest.grade is not None or learner.latest.feedback or learner.latest.comment

        return self._listing("grades", lambda one: self._grade(one, len(one.attempts) - 1), is_graded)

    def mod_assign_get_user_flags(self, fields):
        def flags(learner):
            sample = recorded("mod_assign_get_user_flags", "assignments", 0, "userflags", 0)
            return sample | {"userid": learner.id, "extensionduedate": learner.extension}

        return self._listing("userflags", flags, lambda learner: learner.extension)

    def tool_mobile_call_external_functions(self, fields):
        responses = []
        for arguments in (json.loads(value) for name, value in fields.items() if "[arguments]" in name):
            learner = self.learners.get(arguments["userid"])
            if learner is None:
                responses.append({"error": True, "exception": '{"errorcode":"usernotincourse"}'})
                break
            due = self.activity["duedate"] if learner.override is None else learner.override
            data = recorded("mod_assign_get_participant") | {"id": learner.id, "duedate": due}
            responses.append({"error": False, "data": json.dumps(data)})
        return {"responses": responses}

    def gradereport_user_get_grade_items(self, fields):
        reports = []
        for learner in (one for one in self.learners.values() if int(fields["userid"]) in (0, one.id)):
            reports.append(
                recorded("gradereport_user_get_grade_items", "usergrades", 0) | {"userid": learner.id}
            )
            reports[-1]["gradeitems"][0]["gradeisoverridden"] = learner.is_locked
        return {"usergrades": reports, "warnings": []}

    def mod_assign_get_submission_status(self, fields):
        learner, reply = self.learners[int(fields["userid"])], recorded(STATUS)
        *earlier, latest = (self._feedback(learner, n, fields) for n in range(len(learner.attempts)))
        reply["lastattempt"]["gradingstatus"] = "notgraded" if learner.latest.grade is None else "graded"
        reply["feedback"] |= latest
        is_in_gradebook = learner.latest.grade is not None and not self.activity["blindmarking"]
        if not (is_in_gradebook or learner.latest.comment or learner.latest.feedback):
            del reply["feedback"]
        reply["previousattempts"] = [
            {"attemptnumber": number, "grade": feedback["grade"], "feedbackplugins": feedback["plugins"]}
            for number, feedback in enumerate(earlier)
        ]
        return reply

    def mod_assign_save_grade(self, fields):
        learner, grade = self.learners[int(fields["userid"])], float(fields["grade"])
        attempt = learner.attempts[int(fields["attemptnumber"])]
        if "plugindata[assignfeedbackcomments_editor][text]" not in fields:
            raise MoodleError("dmlwriteexception")
        attempt.comment = fields["plugindata[assignfeedbackcomments_editor][text]"]
        if "plugindata[files_filemanager]" in fields:
            attempt.feedback = dict(self.drafts[int(fields["plugindata[files_filemanager]"])])
        if grade <= self.activity["grade"] and not learner.is_locked:
            attempt.grade = None if grade == -1 else grade
        if self.activity["attemptreopenmethod"] == "automatic" and attempt is learner.latest:
            learner.reopen()

    def _listing(self, key, entry, is_listed):
        entries = [entry(learner) for learner in self.learners.values() if is_listed(learner)]
        if entries:
            return {"assignments": [{"assignmentid": ACTIVITY, key: entries}], "warnings": []}
        return {
            "assignments": [],
            "warnings": [{"item": "assignment", "warningcode": "3", "message": "None"}],
        }

    def _submission(self, learner):
        number = len(learner.attempts) - 1
        return recorded("mod_assign_get_submissions", "assignments", 0, "submissions", 0) | {
            "userid": learner.id,
            "attemptnumber": number,
            "status": learner.latest.status,
            "timemodified": learner.latest.time,
            "plugins": [self._file_plugin(learner, number, "files")],
        }

    def _grade(self, learner, number):
        grade = learner.attempts[number].grade
        return recorded("mod_assign_get_grades", "assignments", 0, "grades", 0) | {
            "userid": learner.id,
            "attemptnumber": number,
            "grade": f"{-1 if grade is None else grade:.5f}",
        }

    def _feedback(self, learner, number, fields):
        comments, text = recorded(STATUS, "feedback", "plugins", 0), learner.attempts[number].comment
        if fields.get("moodlewssettingfileurl") != "0":
            text = text.replace("@@PLUGINFILE@@", f"{self.url}/webservice/pluginfile.php/1")
        comments["editorfields"][0]["text"] = text
        plugins = [comments, self._file_plugin(learner, number, "feedback")]
        return {"grade": self._grade(learner, number), "plugins": plugins}

    def _file_plugin(self, learner, number, area):
        plugin = recorded("mod_assign_get_submissions", "assignments", 0, "submissions", 0, "plugins", 0)
        attempt, (sample,) = learner.attempts[number], plugin["fileareas"][0]["files"]
        address = f"{self.file_host}/webservice/pluginfile.php/{learner.id}/{number}/{area}"
        plugin["fileareas"][0]["files"] = [
            sample
            | {
                "filename": path.rpartition("/")[2],
                "filepath": path.rpartition("/")[0] + "/",
                "filesize": len(content),
                "fileurl": address + quote(path),
                "timemodified": attempt.time,
            }
            for path, content in getattr(attempt, area).items()
        ]
        return plugin


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        kind, options = parse_options_header(self.headers["Content-Type"])
        _, fields, files = FormDataParser().parse(io.BytesIO(body), kind, len(body), options)
        response = self.server.moodle.respond(self.path, fields.to_dict(), files)
        for file in files.values():
            file.close()
        if response:
            status, content, headers = response
            self.send_response(status)
            for name, value in {"Content-Length": len(content), **headers}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content)

    def log_message(self, *_):
        pass
