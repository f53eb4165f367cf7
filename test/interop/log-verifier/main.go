// This program verifies a shed's transparency log with Go's own packages, and shares no code with the shed.
//
// Usage: log-verifier URL KEY [EARLIER_CHECKPOINT...] < entries.json
//
// Standard input is a JSON array of replies from the route log-entry, whose proofs are checked too.
package main

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strconv"
	"strings"

	"golang.org/x/mod/sumdb/note"
	"golang.org/x/mod/sumdb/tlog"
)

const tileHeight = 8

type shed string

type provenEntry struct {
	Index      int64
	Text       string
	Checkpoint string
	Proof      tlog.RecordProof
}

func (url shed) get(path string) ([]byte, error) {
	reply, err := http.Get(string(url) + "/tlog/" + path)
	if err != nil {
		return nil, err
	}
	defer reply.Body.Close()
	if reply.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("%s: %s", path, reply.Status)
	}
	return io.ReadAll(reply.Body)
}

// Go's paths name the tiles' height, which C2SP leaves out, and call the entries "data".
func (url shed) tile(tile tlog.Tile) ([]byte, error) {
	return url.get(strings.NewReplacer("tile/8/data/", "tile/entries/", "tile/8/", "tile/").Replace(tile.Path()))
}

func (shed) Height() int                     { return tileHeight }
func (shed) SaveTiles([]tlog.Tile, [][]byte) {}

func (url shed) ReadTiles(tiles []tlog.Tile) (all [][]byte, err error) {
	all = make([][]byte, len(tiles))
	for place, tile := range tiles {
		if all[place], err = url.tile(tile); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func openCheckpoint(signed []byte, verifier note.Verifier) (tree tlog.Tree, err error) {
	opened, err := note.Open(signed, note.VerifierList(verifier))
	if err != nil {
		return tree, err
	}
	lines := strings.Split(opened.Text, "\n")
	if len(lines) != 4 || lines[0] != verifier.Name() {
		return tree, fmt.Errorf("not a checkpoint of this log: %q", opened.Text)
	}
	if tree.N, err = strconv.ParseInt(lines[1], 10, 64); err != nil {
		return tree, err
	}
	tree.Hash, err = tlog.ParseHash(lines[2])
	return tree, err
}

// This builds the tree from the entries alone. It must give the signed root, and every tile that the shed serves.
func rebuild(url shed, tree tlog.Tree) error {
	var stored []tlog.Hash
	reader := tlog.HashReaderFunc(func(indexes []int64) (hashes []tlog.Hash, _ error) {
		for _, index := range indexes {
			hashes = append(hashes, stored[index])
		}
		return hashes, nil
	})
	count := int64(0)
	for first := int64(0); first < tree.N; first += 1 << tileHeight {
		width := int(min(1<<tileHeight, tree.N-first))
		bundle, err := url.tile(tlog.Tile{H: tileHeight, L: -1, N: first >> tileHeight, W: width})
		if err != nil {
			return err
		}
		for ; len(bundle) > 0; count++ {
			end := 2 + int(binary.BigEndian.Uint16(bundle))
			hashes, err := tlog.StoredHashes(count, bundle[2:end], reader)
			if err != nil {
				return err
			}
			stored, bundle = append(stored, hashes...), bundle[end:]
		}
	}
	if root, err := tlog.TreeHash(count, reader); err != nil || count != tree.N || root != tree.Hash {
		return errors.New("the entries do not give the signed root")
	}
	for _, tile := range tlog.NewTiles(tileHeight, 0, tree.N) {
		served, err := url.tile(tile)
		if err != nil {
			return err
		}
		if built, err := tlog.ReadTileData(tile, reader); err != nil || string(built) != string(served) {
			return fmt.Errorf("%s differs from the entries", tile.Path())
		}
	}
	return nil
}

func checkExtends(url shed, tree, earlier tlog.Tree) error {
	proof, err := tlog.ProveTree(tree.N, earlier.N, tlog.TileHashReader(tree, url))
	if err != nil {
		return err
	}
	return tlog.CheckTree(proof, tree.N, tree.Hash, earlier.N, earlier.Hash)
}

// An entry is checked with the shed's proof, and with one that Go makes from the newest tiles.
func checkEntry(url shed, tree tlog.Tree, verifier note.Verifier, entry provenEntry) error {
	then, err := openCheckpoint([]byte(entry.Checkpoint), verifier)
	if err != nil {
		return err
	}
	leaf := tlog.RecordHash([]byte(entry.Text))
	if err := tlog.CheckRecord(entry.Proof, then.N, then.Hash, entry.Index, leaf); err != nil {
		return err
	}
	proof, err := tlog.ProveRecord(tree.N, entry.Index, tlog.TileHashReader(tree, url))
	if err != nil {
		return err
	}
	return tlog.CheckRecord(proof, tree.N, tree.Hash, entry.Index, leaf)
}

func verify(url shed, key string, earlier []string) error {
	verifier, err := note.NewVerifier(key)
	if err != nil {
		return err
	}
	signed, err := url.get("checkpoint")
	if err != nil {
		return err
	}
	tree, err := openCheckpoint(signed, verifier)
	if err != nil {
		return err
	}
	if err := rebuild(url, tree); err != nil {
		return err
	}
	for _, checkpoint := range earlier {
		old, err := openCheckpoint([]byte(checkpoint), verifier)
		if err != nil {
			return err
		}
		if err := checkExtends(url, tree, old); err != nil {
			return fmt.Errorf("the checkpoint of size %d: %w", old.N, err)
		}
	}
	var entries []provenEntry
	if err := json.NewDecoder(os.Stdin).Decode(&entries); err != nil {
		return err
	}
	for _, entry := range entries {
		if err := checkEntry(url, tree, verifier, entry); err != nil {
			return fmt.Errorf("entry %d: %w", entry.Index, err)
		}
	}
	fmt.Printf("%d entries, %d earlier checkpoints, %d proofs\n", tree.N, len(earlier), len(entries))
	return nil
}

func main() {
	if err := verify(shed(os.Args[1]), os.Args[2], os.Args[3:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
