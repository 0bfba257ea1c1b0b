-- A store as migration 5 left it, with a secret and a run that waits in a loop. Never edit it.
PRAGMA foreign_keys = OFF;
CREATE TABLE approval_runs (
    run_id TEXT PRIMARY KEY REFERENCES runs (id) ON DELETE CASCADE
  ) WITHOUT ROWID;
INSERT INTO "approval_runs" VALUES('01a291db-9e26-7000-84df-a76c8d5cb692');
CREATE TABLE commands (
    id TEXT PRIMARY KEY,
    run_id TEXT NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
    sealed TEXT NOT NULL
  );
CREATE TABLE credentials (
    name TEXT PRIMARY KEY,
    sealed TEXT NOT NULL
  );
INSERT INTO "credentials" VALUES('TOKEN','b78ea9f0.sDOjsSsn++cEB7TqtXxybE1WQKkAZqGDWXXFgFFjKFSVcd/BQWmhe/A=');
CREATE TABLE effects (
    run_id TEXT NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
    act_key TEXT NOT NULL,
    number REAL,
    PRIMARY KEY (run_id, act_key)
  ) WITHOUT ROWID;
CREATE TABLE flow_versions (
    hash TEXT PRIMARY KEY,
    text TEXT NOT NULL,
    sealed TEXT
  );
INSERT INTO "flow_versions" VALUES('e73854d2c54c3bcd67c8717fc6728054','[{"version":1,"id":"pay","nodes":[{"id":"each","type":"loopStart","data":{"items":[1,2]}},{"id":"end","type":"loopEnd","data":{"loop":"each"}},{"id":"pay","type":"set","data":{"value":"{{ input }} {{ secrets.TOKEN }}"},"needsUserApproval":true}],"edges":[{"source":"pay","target":"end"},{"source":"each","target":"pay"}]}]',NULL);
CREATE TABLE globals (
    key TEXT PRIMARY KEY,
    text TEXT NOT NULL,
    sealed TEXT
  );
CREATE TABLE journal (
    run_id TEXT NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
    seq INTEGER NOT NULL,
    text TEXT NOT NULL,
    sealed TEXT,
    PRIMARY KEY (run_id, seq)
  );
INSERT INTO "journal" VALUES('01a291db-9e26-7000-84df-a76c8d5cb692',0,'{"seq":0,"at":1797743418921,"gasUsed":0,"type":"run.started","version":1,"flowId":"pay","flowHash":"e73854d2c54c3bcd67c8717fc6728054","value":{}}
{"seq":1,"at":1797743418926,"gasUsed":1,"type":"node.pinned","nodeId":"each","value":{}}
{"seq":2,"at":1797743418927,"gasUsed":1,"type":"node.started","nodeId":"each"}
{"seq":3,"at":1797743418928,"gasUsed":1,"type":"node.started","nodeId":"pay","scope":[["each",0]]}
{"seq":4,"at":1797743418928,"gasUsed":1,"type":"audit","nodeId":"pay","scope":[["each",0]],"act":"secret","target":"TOKEN","allowed":true,"gas":0}
{"seq":5,"at":1797743418929,"gasUsed":1,"type":"node.pending_approval","nodeId":"pay","scope":[["each",0]],"value":{"settings":{"value":"1 [masked]"},"values":{"0":1,"1":"[masked]"}}}
{"seq":6,"at":1797743418930,"gasUsed":1,"type":"run.waiting"}','b78ea9f0.ASKlpQb7051vCVjb5ZGS8ZI8Ktmp1hgbhpOMfzF876J1VQCLcgBVuA+b3z/wUgqU2UZiHt5jCn/NziA74Mz2VU/N+iIDoov+KLKHkFTUxM8G4a3iiVm7Wh4pBx5u6NNON9bYQvBz98506xCxXigKaQpJNPPen+ssRpdfsDd7dSovKdt9hlCQFlGitl+gXxuL8tGR+K9xHkP06fkzB8YLEYcSMZWVMA==');
INSERT INTO "journal" VALUES('01a291db-9e26-7000-84df-a76c8d5cb692',7,'{"seq":7,"at":1797743420751,"gasUsed":1,"type":"run.resumed"}
{"seq":8,"at":1797743420756,"gasUsed":1,"type":"node.approved","nodeId":"pay","scope":[["each",0]],"by":"Ada","value":{}}',NULL);
INSERT INTO "journal" VALUES('01a291db-9e26-7000-84df-a76c8d5cb692',9,'{"seq":9,"at":1797743420813,"gasUsed":2,"type":"node.succeeded","nodeId":"pay","scope":[["each",0]],"port":"output","gas":1,"value":"1 [masked]"}
{"seq":10,"at":1797743420815,"gasUsed":2,"type":"node.started","nodeId":"pay","scope":[["each",1]]}
{"seq":11,"at":1797743420815,"gasUsed":2,"type":"audit","nodeId":"pay","scope":[["each",1]],"act":"secret","target":"TOKEN","allowed":true,"gas":0}
{"seq":12,"at":1797743420815,"gasUsed":2,"type":"node.pending_approval","nodeId":"pay","scope":[["each",1]],"value":{"settings":{"value":"2 [masked]"},"values":{"0":2,"1":"[masked]"}}}
{"seq":13,"at":1797743420816,"gasUsed":2,"type":"run.waiting"}','b78ea9f0.OfFPaBEFo8+rxuWrYo77CCOKZ5Xg4VnWMdii0I5deAkHndGl0YJ0UOFw9fOzPSaUIDU3kGjPt7eW2XFQ93B/k2GCZQGJQmZxu8VHs6i/0IQuFK9JFLABeffA2zqZUdcP/zxCBsmG3VQTccX1oNNdRXjCRAQfF5SazqWbNYWgULFRT1TjbigdW07btx/NKGBah8sciQCISOsNSrmcTz8RkiOMHKy79BSVWOaGJLOM6uJkHca9HAs+dfuVLg9F1IjhRh7p6Yp44XhhgPDmFv/rmBI=');
CREATE TABLE nonces (
    id TEXT PRIMARY KEY,
    expires_at INTEGER NOT NULL
  ) WITHOUT ROWID;
CREATE TABLE once_keys (
    id TEXT PRIMARY KEY,
    run_id TEXT NOT NULL,
    expires_at INTEGER NOT NULL
  ) WITHOUT ROWID;
CREATE TABLE owners (
    id TEXT PRIMARY KEY,
    expires_at INTEGER NOT NULL
  ) WITHOUT ROWID;
CREATE TABLE run_usage (
    run_id TEXT PRIMARY KEY REFERENCES runs (id) ON DELETE CASCADE,
    tokens INTEGER NOT NULL,
    input_tokens INTEGER,
    output_tokens INTEGER,
    known_cost REAL NOT NULL,
    unpriced INTEGER NOT NULL
  ) WITHOUT ROWID;
CREATE TABLE runs (
    id TEXT PRIMARY KEY,
    flow_id TEXT NOT NULL,
    flow_hash TEXT NOT NULL,
    status TEXT NOT NULL,
    started_at INTEGER NOT NULL,
    wake_at INTEGER,
    finished_at INTEGER,
    gas_used INTEGER NOT NULL,
    error TEXT,
    owner TEXT NOT NULL
  ) WITHOUT ROWID;
INSERT INTO "runs" VALUES('01a291db-9e26-7000-84df-a76c8d5cb692','pay','e73854d2c54c3bcd67c8717fc6728054','waiting',1797743418919,NULL,NULL,2,NULL,'gone');
CREATE TABLE schedules (
    id TEXT PRIMARY KEY,
    rule TEXT NOT NULL,
    done_until INTEGER NOT NULL
  ) WITHOUT ROWID;
CREATE TABLE sightings (
    id TEXT PRIMARY KEY,
    seen_at INTEGER NOT NULL
  ) WITHOUT ROWID;
CREATE TABLE trial_runs (
    trial_id TEXT PRIMARY KEY REFERENCES runs (id) ON DELETE CASCADE
  ) WITHOUT ROWID;
CREATE TABLE turns (
    conversation TEXT NOT NULL,
    seq INTEGER NOT NULL,
    key TEXT NOT NULL,
    run_id TEXT NOT NULL,
    at INTEGER NOT NULL,
    message TEXT NOT NULL,
    reply TEXT,
    PRIMARY KEY (conversation, seq),
    UNIQUE (conversation, key)
  );
CREATE TABLE vector_chunks (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    collection TEXT NOT NULL,
    document_id TEXT NOT NULL,
    chunk INTEGER NOT NULL,
    embedding BLOB NOT NULL,
    text TEXT NOT NULL,
    FOREIGN KEY (collection, document_id) REFERENCES vector_documents (collection, id)
      ON DELETE CASCADE
  );
CREATE TABLE vector_collections (
    name TEXT PRIMARY KEY,
    model TEXT,
    dimensions INTEGER NOT NULL
  ) WITHOUT ROWID;
CREATE TABLE vector_documents (
    collection TEXT NOT NULL REFERENCES vector_collections (name),
    id TEXT NOT NULL,
    metadata TEXT NOT NULL,
    PRIMARY KEY (collection, id)
  );
CREATE INDEX runs_by_flow ON runs (flow_id, id);
CREATE INDEX runs_unfinished ON runs (status, flow_id) WHERE finished_at IS NULL;
CREATE INDEX runs_by_wake ON runs (wake_at) WHERE wake_at IS NOT NULL;
CREATE INDEX once_keys_by_expiry ON once_keys (expires_at);
CREATE INDEX sightings_by_age ON sightings (seen_at);
CREATE INDEX nonces_by_expiry ON nonces (expires_at);
CREATE INDEX runs_by_status ON runs (status, id) WHERE status <> 'succeeded';
CREATE INDEX turns_by_age ON turns (at);
CREATE INDEX vector_chunks_in_order ON vector_chunks (collection, seq);
CREATE INDEX vector_chunks_by_document ON vector_chunks (collection, document_id);
DELETE FROM "sqlite_sequence";
PRAGMA user_version = 5;
