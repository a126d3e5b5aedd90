-- AUTOINCREMENT keeps the id of a deleted row from being used again.

CREATE TABLE players (
  id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  name_key TEXT NOT NULL,
  position TEXT NOT NULL,
  defense INTEGER,
  attack INTEGER,
  speed INTEGER,
  strength INTEGER,
  stamina INTEGER,
  best INTEGER,
  skill_list TEXT NOT NULL,
  version INTEGER NOT NULL,
  created_at TEXT NOT NULL,
  updated_at TEXT NOT NULL
);

-- Ties go to the lower id in both directions, so each direction has its own index.
-- Each starts with the position: a list of all positions merges three short index reads.
CREATE INDEX players_position_id ON players (position, id);
CREATE INDEX players_name_asc ON players (position, name_key, id);
CREATE INDEX players_name_desc ON players (position, name_key DESC, id);
CREATE INDEX players_best_desc ON players (position, best DESC, id);
CREATE INDEX players_defense_asc ON players (position, defense, id);
CREATE INDEX players_defense_desc ON players (position, defense DESC, id);
CREATE INDEX players_attack_asc ON players (position, attack, id);
CREATE INDEX players_attack_desc ON players (position, attack DESC, id);
CREATE INDEX players_speed_asc ON players (position, speed, id);
CREATE INDEX players_speed_desc ON players (position, speed DESC, id);
CREATE INDEX players_strength_asc ON players (position, strength, id);
CREATE INDEX players_strength_desc ON players (position, strength DESC, id);
CREATE INDEX players_stamina_asc ON players (position, stamina, id);
CREATE INDEX players_stamina_desc ON players (position, stamina DESC, id);

CREATE TABLE skills (
  id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  player_id INTEGER NOT NULL REFERENCES players (id) ON DELETE CASCADE,
  skill TEXT NOT NULL,
  value INTEGER NOT NULL,
  place INTEGER NOT NULL
);
-- Not unique by skill: a transaction may repeat one until it ends. Writers meet at the player's row.
CREATE INDEX skills_player ON skills (player_id);

CREATE TABLE teams (
  id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  name_key TEXT NOT NULL,
  version INTEGER NOT NULL,
  created_at TEXT NOT NULL,
  updated_at TEXT NOT NULL
);
CREATE INDEX teams_name ON teams (name_key, id);

CREATE TABLE memberships (
  id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  team_id INTEGER NOT NULL REFERENCES teams (id) ON DELETE CASCADE,
  player_id INTEGER NOT NULL REFERENCES players (id) ON DELETE CASCADE,
  skill TEXT,
  number INTEGER
);
CREATE UNIQUE INDEX memberships_team_player ON memberships (team_id, player_id);
CREATE INDEX memberships_player ON memberships (player_id);

-- What is deleted moves to tables of its own, so that ordinary reads never meet it.
CREATE TABLE deleted_players (
  id INTEGER NOT NULL PRIMARY KEY,
  name TEXT NOT NULL,
  name_key TEXT NOT NULL,
  position TEXT NOT NULL,
  skill_list TEXT NOT NULL,
  version INTEGER NOT NULL,
  created_at TEXT NOT NULL,
  deleted_at TEXT NOT NULL
);
CREATE INDEX deleted_players_deleted_at ON deleted_players (deleted_at);

CREATE TABLE deleted_teams (
  id INTEGER NOT NULL PRIMARY KEY,
  name TEXT NOT NULL,
  name_key TEXT NOT NULL,
  version INTEGER NOT NULL,
  created_at TEXT NOT NULL,
  deleted_at TEXT NOT NULL
);
CREATE INDEX deleted_teams_deleted_at ON deleted_teams (deleted_at);

CREATE TABLE deleted_memberships (
  id INTEGER NOT NULL PRIMARY KEY,
  team_id INTEGER NOT NULL,
  player_id INTEGER NOT NULL,
  skill TEXT,
  number INTEGER
);
CREATE INDEX deleted_memberships_team ON deleted_memberships (team_id);
CREATE INDEX deleted_memberships_player ON deleted_memberships (player_id);

CREATE TABLE idempotency_keys (
  id TEXT NOT NULL PRIMARY KEY,
  fingerprint TEXT NOT NULL,
  answer TEXT NOT NULL,
  created_at TEXT NOT NULL
);
CREATE INDEX idempotency_keys_created_at ON idempotency_keys (created_at);
