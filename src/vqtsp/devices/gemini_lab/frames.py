"""The frames of Gemini Lab's protocol: a protobuf message each.

Over TCP, four magic bytes and a length come first. A WebSocket needs neither.
"""

import json
import socket
import struct
import time
from contextlib import suppress
from typing import Any, NamedTuple

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from google.protobuf.message import DecodeError

from vqtsp.devices.spinq.protocol import as_object
from vqtsp.devices.spinq.websocket import Messages

MAGIC = bytes.fromhex("CAFEBABE")
HEAD = struct.Struct(">4sI")  # the magic bytes, and the length of the body
LARGEST_BODY = 16 * 2**20  # bytes
READ_SIZE = 2**16
SEND_SECONDS = 20


def _envelope_class() -> Any:
    """The fields that we use, by their numbers. Protobuf skips the others, such as a spectrum."""
    field = descriptor_pb2.FieldDescriptorProto
    file = descriptor_pb2.FileDescriptorProto(name="lab.proto", syntax="proto3")
    header, envelope = file.message_type.add(name="Header"), file.message_type.add(name="Envelope")
    header.field.add(name="sequence_id", number=1, type=field.TYPE_INT64)
    header.field.add(name="timestamp", number=2, type=field.TYPE_INT64)
    header.field.add(name="account", number=4, type=field.TYPE_STRING)
    header.field.add(name="session_id", number=5, type=field.TYPE_STRING)
    envelope.field.add(name="header", number=1, type=field.TYPE_MESSAGE, type_name=".Header")
    envelope.field.add(name="msg_id", number=2, type=field.TYPE_STRING)
    envelope.field.add(name="payload", number=44, type=field.TYPE_STRING)
    pool = descriptor_pool.DescriptorPool()
    pool.Add(file)
    return message_factory.GetMessageClass(pool.FindMessageTypeByName("Envelope"))


_Envelope = _envelope_class()


class Frame(NamedTuple):
    """One message. A response repeats its request's `sequence_id`."""

    msg_id: str
    payload: dict[str, Any]
    sequence_id: int = 0
    account: str = ""
    session_id: str = ""

    def as_bytes(self) -> bytes:
        """As it travels over TCP."""
        body = self.body()
        return HEAD.pack(MAGIC, len(body)) + body

    def body(self) -> bytes:
        header = {key: getattr(self, key) for key in ("sequence_id", "account", "session_id")}
        header["timestamp"] = milliseconds()
        envelope = _Envelope(header=header, msg_id=self.msg_id, payload=json.dumps(self.payload))
        return envelope.SerializeToString()


def milliseconds() -> int:
    """The time, as the protocol counts it."""
    return time.time_ns() // 10**6


class FrameStream:
    """Frames over a socket, however TCP joins or splits them."""

    def __init__(self, connection: socket.socket) -> None:
        self.connection, self._unread = connection, bytearray()
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)

    def send(self, frame: Frame) -> None:
        self.connection.settimeout(SEND_SECONDS)
        self.connection.sendall(frame.as_bytes())

    def receive(self, seconds: float | None) -> Frame | None:
        """The next frame, or None if this much waiting did not complete one."""
        if (body := self._take_body()) is None:
            self.connection.settimeout(seconds)
            try:
                arrived = self.connection.recv(READ_SIZE)
            except (TimeoutError, BlockingIOError):
                return None
            if not arrived:
                raise ConnectionError("the other side closed the connection")
            self._unread += arrived
            body = self._take_body()
        return None if body is None else _decoded(body)

    def close(self) -> None:
        with suppress(OSError):
            self.connection.shutdown(socket.SHUT_RDWR)
        self.connection.close()

    def _take_body(self) -> bytes | None:
        if len(self._unread) < HEAD.size:
            return None
        magic, length = HEAD.unpack_from(self._unread)
        if magic != MAGIC or length > LARGEST_BODY:
            raise ConnectionError("what it sends is not Gemini Lab's protocol")
        if len(self._unread) < HEAD.size + length:
            return None
        body = bytes(self._unread[HEAD.size : HEAD.size + length])
        del self._unread[: HEAD.size + length]
        return body


class WebSocketFrames:
    """Frames over a WebSocket, one in each binary message."""

    def __init__(self, messages: Messages) -> None:
        self._messages = messages

    def send(self, frame: Frame) -> None:
        self._messages.send(frame.body())

    def receive(self, seconds: float | None) -> Frame | None:
        if isinstance(message := self._messages.receive(seconds), str):
            raise ConnectionError("what it sends is not Gemini Lab's protocol")
        return None if message is None else _decoded(message)

    def close(self) -> None:
        self._messages.close()


Frames = FrameStream | WebSocketFrames


def _decoded(body: bytes) -> Frame | None:
    try:
        envelope = _Envelope.FromString(body)
    except DecodeError:
        return None
    header, payload = envelope.header, as_object(envelope.payload)
    return Frame(envelope.msg_id, payload, header.sequence_id, header.account, header.session_id)
