-- One step in the life of an Ardour project, with no window. The environment names the step and the project.
local folder, step = os.getenv("PROJECT"), os.getenv("STEP")
local frames = tonumber(os.getenv("FRAMES"))
local last = ARDOUR.PresentationInfo.max_order
local steps = {}

local function save()
	assert(Session:save_state("", false, false, false, false, false) == 0, "the project was not saved")
end

local function track()
	return Session:route_by_name("track"):to_track()
end

function steps.create()
	local channels = tonumber(os.getenv("CHANNELS"))
	if channels == 0 then
		local midi, stereo = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1), ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2)
		Session:new_midi_track(midi, stereo, true, ARDOUR.PluginInfo(), nil, nil, 1, "track", last, ARDOUR.TrackMode.Normal, true)
	else
		Session:new_audio_track(channels, 2, nil, 1, "track", last, ARDOUR.TrackMode.Normal, true)
	end
	-- As for a track made in the window: a plugin gets the track's channels, not the ones that it would like.
	track():set_strict_io(true)
	save()
end

function steps.insert()
	for name in os.getenv("PLUGINS"):gmatch("[^,]+") do
		local plugin = ARDOUR.LuaAPI.new_plugin(Session, name, ARDOUR.PluginType.VST3, "")
		assert(not plugin:isnil(), name .. " was not found")
		assert(track():add_processor_by_index(plugin, -1, nil, true) == 0, name .. " was refused")
	end
	save()
end

function steps.play()
	Session:request_roll(ARDOUR.TransportRequestSource.TRS_UI)
	while Session:transport_sample() < frames do sleep(0.1) end
	Session:request_stop(false, false, ARDOUR.TransportRequestSource.TRS_UI)
	sleep(0.5)
	save()
end

-- Up to and with the first plugin.
function steps.bounce()
	local region = track():bounce_range(0, frames, ARDOUR.InterThreadInfo(), track():nth_plugin(0), true, "bounce")
	assert(not region:isnil(), "nothing was bounced")
	save()
end

steps.reopen = save

function steps.remove()
	while not track():nth_plugin(0):isnil() do
		assert(track():remove_processor(track():nth_plugin(0), nil, true) == 0, "a plugin was not removed")
	end
	sleep(0.5)
	save()
end

AudioEngine:set_backend("None (Dummy)", "", "")
if step == "create" then create_session(folder, "project", tonumber(os.getenv("RATE"))) else load_session(folder, "project") end
for name in step:gmatch("[^,]+") do steps[name]() end
close_session()
-- Ardour's exit status is 0 after an error in a script.
io.open(folder .. "/finished", "w"):close()
