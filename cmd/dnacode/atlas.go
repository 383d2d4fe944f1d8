package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"dnacode/dsl/display"
	"dnacode/dsl/vocab"
	"dnacode/engine/atlas"
	"dnacode/engine/bound"
	"dnacode/engine/codefile"
	"dnacode/engine/dna"
	"dnacode/engine/rng"
	"dnacode/engine/search/methods"
)

const atlasFolder = "engine/atlas/data"

func newAtlasCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "atlas",
		Short: "List the atlas of largest codes, or improve it",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(newAtlasListCommand(), newAtlasImproveCommand(), newAtlasConstructCommand(), newAtlasAddCommand())
	return cmd
}

func newAtlasListCommand() *cobra.Command {
	var path string
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the entries, with their sizes",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			headers := atlas.Headers()
			if path != "" {
				folder, err := atlas.OpenFolder(path)
				if err != nil {
					return err
				}
				if headers, err = folder.Headers(); err != nil {
					return err
				}
			}
			grid := display.Grid{Header: []string{"code", "size", "kept as"}}
			for _, header := range headers {
				grid.Rows = append(grid.Rows, []string{header.Params.String(), strconv.Itoa(header.Size), header.Form})
			}
			_, err := fmt.Fprintln(cmd.OutOrStdout(), grid.Display().Text)
			return err
		},
	}
	cmd.Flags().StringVar(&path, "folder", "", "list this folder, and not the built-in atlas")
	return cmd
}

func newAtlasImproveCommand() *cobra.Command {
	var method string
	call := campaignCall{all: atlas.Cells}
	cmd := &cobra.Command{
		Use:   "improve [CODE...]",
		Short: "Search for larger codes, and save each one found",
		Long: `Improve goes round the given parameters, or all that the atlas covers in an order that the seed
decides. For each it constructs and searches anew, derives codes from neighbouring entries, and
carries on from the best. Every larger code is saved at once, so it can be stopped at any time and
run again with another seed. It ends by itself once every code meets its upper bound. Rebuild
dnacode to use the new entries.`,
		Example: `  dnacode atlas improve --for 1h --each 5s --seed 2
  dnacode atlas improve "RC(12, 7, 6)" "Weak(12, 7, 6)" --steps 20000 --seed 5`,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if call.Method, err = vocab.ParseMethod(method); err != nil {
				return err
			}
			if err := refuseNegative(cmd, "threads", "each"); err != nil {
				return err
			}
			if !cmd.Flags().Changed("method") {
				call.ConstructSteps = max(1, call.Options.Steps/4)
			}
			if call.Options.Duration > 0 && !cmd.Flags().Changed("steps") {
				call.Options.Steps = 0
			}
			return call.run(cmd, args)
		},
	}
	call.addFlags(cmd)
	cmd.Flags().StringVar(&method, "method", methods.Names()[0], methodHelp+"; naming one leaves out the constructions")
	cmd.Flags().DurationVar(&call.Options.Duration, "each", 0, "give each search this long, such as 5s, in place of its steps")
	cmd.Flags().IntVar(&call.Options.Threads, "threads", 0, "the cores to use (default all)")
	return cmd
}

func newAtlasConstructCommand() *cobra.Command {
	call := campaignCall{all: atlas.ConstructionCells}
	cmd := &cobra.Command{
		Use:   "construct [CODE...]",
		Short: "Search only among the algebraic constructions, for lengths up to 32",
		Long: `Construct is improve for the codes that are held by their generators. Each one that it finds is also
tried for every other GC-content, and is shortened, punctured and extended.`,
		Example: `  dnacode atlas construct --for 1h --seed 2
  dnacode atlas construct 25-28,5-9 --steps 5000 --rounds 1`,
		RunE: func(cmd *cobra.Command, args []string) error {
			call.ConstructSteps = max(1, call.Options.Steps)
			return call.run(cmd, args)
		},
	}
	call.addFlags(cmd)
	return cmd
}

// campaignCall is a call of atlas improve or atlas construct.
type campaignCall struct {
	atlas.Campaign
	all   func() []dna.Params // what no arguments stand for
	path  string
	limit time.Duration
}

func (c *campaignCall) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&c.path, "folder", atlasFolder, "the folder of the atlas")
	flags.IntVar(&c.Options.Seed, "seed", 1, "the seed of the first round; give each campaign its own")
	c.Options.Steps = 2000
	flags.Var((*count)(&c.Options.Steps), "steps", "the steps of each search")
	flags.IntVar(&c.Rounds, "rounds", 0, "stop after this many rounds")
	flags.DurationVar(&c.limit, "for", 0, "stop after this long, such as 90m")
}

func (c *campaignCall) run(cmd *cobra.Command, args []string) (err error) {
	if c.Folder, err = atlas.OpenFolder(c.path); err != nil {
		return err
	}
	list, err := parseParamsList(args, false)
	if err != nil {
		return err
	}
	for _, p := range list {
		c.Cells = append(c.Cells, p.Params)
	}
	if len(args) == 0 {
		c.Cells = c.all()
		rng.Shuffle(rng.New(c.Options.Seed), c.Cells)
	}
	if err := refuseNegative(cmd, "steps", "rounds", "for"); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(cmd.Context())
	defer cancel()
	if c.limit > 0 {
		defer time.AfterFunc(c.limit, cancel).Stop()
	}
	known, err := bound.NewProver().Know(cmd.Context(), bound.Evidence{})
	if err != nil {
		return err
	}
	c.Ceiling = func(ctx context.Context, p dna.Params) (int, error) {
		if c.Method == nil && p.N > 16 && p.D > 2 { // such a bound takes longer than the constructions, which do not come near it
			return math.MaxInt, nil
		}
		upper, err := known.Upper(ctx, p)
		if err != nil {
			return 0, err
		}
		return upper.Value, nil
	}
	c.Report = func(change atlas.Change) { printChange(cmd, change) }
	if err := c.Run(ctx); err != nil {
		return err
	}
	if !slices.ContainsFunc(c.Cells, func(p dna.Params) bool { return !c.Settled(p) }) {
		fmt.Fprintln(cmd.ErrOrStderr(), "Nothing is left to improve: each code meets its upper bound, or is too large for this method.")
	}
	return nil
}

func newAtlasAddCommand() *cobra.Command {
	var path string
	cmd := &cobra.Command{
		Use:   "add FILE...",
		Short: "Take saved codes, such as a sweep's, into the atlas where they are larger",
		Args:  takes(1, math.MaxInt),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, err := atlas.OpenFolder(path)
			if err != nil {
				return err
			}
			for _, arg := range args {
				file, err := codefile.Read(cmd.Context(), arg)
				if err != nil {
					return err
				}
				change, err := folder.Offer(cmd.Context(), file.Code)
				if err != nil {
					return err
				}
				if change != nil {
					printChange(cmd, *change)
				}
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&path, "folder", atlasFolder, "the folder of the atlas")
	return cmd
}

func printChange(cmd *cobra.Command, change atlas.Change) {
	fmt.Fprintf(cmd.OutOrStdout(), "%v: %d → %d words (%s)\n", change.Params, change.Before, change.Size, change.Form)
}
